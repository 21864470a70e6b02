package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A recordType is what the name of a record type stands for.
type recordType struct {
	// fields starts with those of the parent.
	fields []*ir.Field
	// builder is set if the type has a protocol. See protocolBuilder.
	builder *ir.Var
	// own names the fields that are not the parent's.
	own []string
	// names lists all that its definition binds, and constructors those that make one.
	names, constructors []*identifier
	// wrappers hold unknown code that each new record passes through, and foreign
	// reports that its parent's fields are not known. See recordSpec.behaviour.
	wrappers []*ir.Var
	foreign  bool
	// readable reports that read, and a literal, can make one.
	readable bool
	// variants are those of a datatype.
	variants map[string]*recordType
}

// indexOf is the place of one of the type's own fields, or -1.
func (r *recordType) indexOf(name string) int {
	i := slices.Index(r.own, name)
	if i < 0 {
		return i
	}
	return len(r.fields) - len(r.own) + i
}

// recordNamed is the type that f names, or nil.
func (x *expander) recordNamed(f *form) *recordType {
	if !f.IsSymbol() {
		return nil
	}
	return x.resolve(f).record
}

// useRecord is recordNamed for a form that needs the type's definition.
func (x *expander) useRecord(name *form) *recordType {
	b := x.resolve(name)
	name.Pin()
	x.need(x.owner, b.variable.Unit)
	return b.record
}

// A recordSpec is a record definition in any of its notations. Names that are
// not wanted are nil.
type recordSpec struct {
	name, constructor, predicate, copier *form
	fields                               []fieldSpec
	// arguments lists the fields that the constructor takes; nil means all.
	arguments []int
	parent    *binding
	protocol  *form
	// aliases are more names for the constructor.
	aliases []*form
	// behaviour is code that is not understood, and that may run whenever a record
	// is made, applied or printed: guards, methods, or an unknown parent. Such a
	// record is as unknown as one that a library makes.
	behaviour []*form
	// mentions are other expressions that the definition evaluates.
	mentions          []*form
	foreign, readable bool
	// exception reports that its parent is one of Racket's exceptions.
	exception bool
}

// definedNames lists the names that the definition binds.
func (spec *recordSpec) definedNames() (names []*form) {
	all := slices.Concat([]*form{spec.name, spec.constructor, spec.predicate, spec.copier}, spec.aliases)
	for _, field := range spec.fields {
		all = append(all, field.accessor, field.modifier, field.otherModifier, field.updater)
	}
	for _, name := range all {
		if name != nil && !slices.ContainsFunc(names, func(other *form) bool { return other.ID == name.ID }) {
			names = append(names, name)
		}
	}
	return names
}

type fieldSpec struct {
	name, accessor, modifier *form
	// otherModifier is the modifier's name in another system, and updater that of a
	// procedure that gives a changed copy.
	otherModifier, updater *form
	// defaulted reports that it has a constant if the constructor does not take it.
	defaulted bool
}

func (x *expander) scanRecordType(f *form) bool {
	spec, ok := x.parseR6RSRecord(f)
	if !ok {
		spec, ok = x.parseR7RSRecord(f)
	}
	if ok {
		x.defineRecord(f, spec)
	}
	return ok
}

// derivedName is a name that a definition makes up from others.
func (x *expander) derivedName(name string) *form { return x.symbol(x.intern(name)) }

// optionalName reads a name that may be #f for none, or #t for the usual one.
func (x *expander) optionalName(f *form, usual string) (name *form, ok bool) {
	switch {
	case f.IsSymbol():
		return f, true
	case f.Kind == syntax.Boolean && f.Text == "#t":
		return x.derivedName(usual), true
	}
	return nil, f.Kind == syntax.Boolean
}

func (x *expander) parseR7RSRecord(f *form) (spec recordSpec, ok bool) {
	if !f.IsList(4) || len(f.Items[1].Items) > 1 {
		return spec, false
	}
	if spec.name = parameterName(f.Items[1]); spec.name == nil {
		return spec, false
	}
	index := map[*identifier]int{}
	for i, field := range f.Items[4:] {
		names := field.Items
		if len(names) == 3 && names[2].HeadName() == "setter" {
			// Chicken's is reached by (set! (accessor record) value), which is unknown code.
			names = names[:2]
		}
		if field.IsSymbol() {
			names = []*form{field}
		} else if !field.IsList(1) || len(names) > 3 || !tree.All(names, (*form).IsSymbol) {
			return spec, false
		}
		var padded [3]*form
		copy(padded[:], names)
		spec.fields, index[names[0].ID] = append(spec.fields, fieldSpec{name: padded[0], accessor: padded[1], modifier: padded[2]}), i
	}
	if spec.predicate, ok = x.optionalName(f.Items[3], spec.name.Text+"?"); !ok {
		return spec, false
	}
	constructor := f.Items[2]
	if !constructor.IsList(1) {
		spec.constructor, ok = x.optionalName(constructor, "make-"+spec.name.Text)
		return spec, ok
	}
	spec.constructor, spec.arguments = constructor.Head(), []int{}
	for _, argument := range constructor.Items[1:] {
		i, isField := index[argument.ID]
		if !isField {
			return spec, false
		}
		spec.arguments = append(spec.arguments, i)
	}
	return spec, spec.constructor != nil
}

// defineRecord queues a small procedure for each name in a record definition.
func (x *expander) defineRecord(f *form, spec recordSpec) {
	x.scanDefinition(f, func() {
		record := &recordType{foreign: spec.foreign, readable: spec.readable}
		if spec.parent != nil {
			parent := spec.parent.record
			record.fields, record.wrappers, record.foreign = slices.Clone(parent.fields), slices.Clone(parent.wrappers), parent.foreign
			x.need(x.owner, spec.parent.variable.Unit)
		}
		if spec.exception {
			x.inheritException(record)
		}
		for _, name := range spec.definedNames() {
			record.names = append(record.names, name.ID)
		}
		for _, field := range spec.fields {
			x.defineField(record, field)
		}
		x.defineOperation(spec.predicate, 1, func(a []*ir.Var) *ir.Node { return x.primitive("%record?", x.refs(a)...) })
		x.defineOperation(spec.copier, 1, func(a []*ir.Var) *ir.Node { return x.copyRecord(record, a[0]) })
		x.queueRecordCode(record, spec)
		for _, name := range slices.Concat([]*form{spec.constructor}, spec.aliases) {
			if name != nil {
				record.constructors = append(record.constructors, name.ID)
				x.queueDefinition(name, func() *ir.Node { return x.constructor(record, spec) }).procedure = true
			}
		}
		if !slices.Contains(record.constructors, spec.name.ID) {
			x.queueDefinition(spec.name, x.unspecified)
		}
		x.resolve(spec.name).record = record
	})
}

func (x *expander) defineField(record *recordType, field fieldSpec) {
	field.name.Pin()
	index, own := len(record.fields), []*ir.Field{{Accessor: field.name.Text}}
	if field.accessor != nil {
		own[0].Accessor = field.accessor.Text
	}
	record.fields, record.own = append(record.fields, own[0]), append(record.own, field.name.Text)
	x.defineOperation(field.accessor, 1, func(a []*ir.Var) *ir.Node { return x.readField(record, index, a[0]) })
	for _, modifier := range []*form{field.modifier, field.otherModifier} {
		x.defineOperation(modifier, 2, func(a []*ir.Var) *ir.Node { return x.access(ir.Put, own, x.refs(a)...) })
	}
	x.defineOperation(field.updater, 2, func(a []*ir.Var) *ir.Node { return x.updatedRecord(record, index, a[0], a[1]) })
}

// queueRecordCode queues the expressions in a record definition.
func (x *expander) queueRecordCode(record *recordType, spec recordSpec) {
	for _, mention := range spec.mentions {
		mention.PinAll()
		x.queueTemporary("option", func() *ir.Node { return x.expression(mention) })
	}
	if spec.protocol != nil {
		record.builder = x.queueTemporary("builder", func() *ir.Node { return x.protocolBuilder(spec) })
	}
	if len(spec.behaviour) > 0 {
		code := x.compound(syntax.List, spec.behaviour, nil)
		record.wrappers = append(record.wrappers, x.queueTemporary("behaviour", func() *ir.Node { return x.opaque(code, unsupported) }))
	}
}

func (x *expander) readField(record *recordType, index int, subject *ir.Var) *ir.Node {
	value := x.access(ir.Get, record.fields[index:index+1], x.ref(subject))
	if record.readable {
		return x.primitive("%either", value, x.arbitraryData())
	}
	return value
}

// finishRecord gives a new record to its type's unknown code.
func (x *expander) finishRecord(record *recordType, made *ir.Node) *ir.Node {
	for _, wrapper := range record.wrappers {
		made = x.call(x.ref(wrapper), made)
	}
	return made
}

// defineOperation defines a procedure, if it has a name.
func (x *expander) defineOperation(name *form, arity int, body func(arguments []*ir.Var) *ir.Node) {
	if name != nil {
		x.queueDefinition(name, func() *ir.Node {
			arguments := x.temporaries("argument", arity)
			return x.function(body(arguments), arguments...)
		}).procedure = true
	}
}

func (x *expander) constructor(record *recordType, spec recordSpec) *ir.Node {
	arguments := spec.arguments
	if record.foreign {
		all := x.temporary("fields")
		return x.variadic(x.finishRecord(record, x.ref(all)), all)
	}
	var parameters []*ir.Var
	values := make([]*ir.Node, len(record.fields))
	for i := range values {
		switch {
		case arguments == nil:
			parameters = append(parameters, x.temporary("field"))
			values[i] = x.ref(parameters[i])
		case spec.fields[i].defaulted:
			values[i] = x.arbitraryData()
		default:
			values[i] = x.unspecified()
		}
	}
	for i, field := range arguments {
		parameters = append(parameters, x.temporary("field"))
		values[field] = x.ref(parameters[i])
	}
	maker := x.function(x.finishRecord(record, x.access(ir.Make, record.fields, values...)), parameters...)
	if record.builder != nil {
		return x.call(x.ref(record.builder), maker)
	}
	return maker
}

func (x *expander) copyRecord(record *recordType, original *ir.Var) *ir.Node {
	values := make([]*ir.Node, len(record.fields))
	for i := range values {
		values[i] = x.readField(record, i, original)
	}
	return x.access(ir.Make, record.fields, values...)
}

// updatedRecord is a copy of a record with another value in one field.
func (x *expander) updatedRecord(record *recordType, index int, original, value *ir.Var) *ir.Node {
	made := x.copyRecord(record, original)
	made.Kids[index] = x.ref(value)
	return x.branch(x.primitive("%record?", x.ref(original)), made, nil)
}
