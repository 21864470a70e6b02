package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// structOptions gives the number of operands of each option of struct.
var structOptions = splitNames(map[string]int{
	"mutable transparent prefab authentic sealed omit-define-syntaxes":                  0,
	"inspector reflection-name constructor-name extra-constructor-name guard type-name": 1,
	"property methods": 2,
})

// plainExceptions are the built-in exceptions that have only a message and marks.
var plainExceptions = splitNames(map[string]bool{
	"exn exn:fail exn:fail:contract exn:fail:user exn:fail:filesystem exn:fail:network exn:fail:unsupported": true,
})

// A structSyntax is one way to write a struct.
type structSyntax struct {
	// legacy is for define-struct, whose constructor is make-name, and mutable for
	// the languages in which every field has a setter.
	legacy, mutable bool
}

func (s structSyntax) scan(x *expander, f *form) bool {
	spec, ok := s.parse(x, f)
	switch {
	case ok:
		x.defineRecord(f, spec)
	case spec.name != nil:
		x.defineUnknown(f, spec.definedNames())
	}
	return spec.name != nil
}

// parse gives at least the names that f defines, if it has any.
func (s structSyntax) parse(x *expander, f *form) (spec recordSpec, ok bool) {
	name, rest := f.Items[1], f.Items[2:]
	var parent *form
	switch {
	case s.legacy && name.IsTuple(2):
		name, parent = name.Items[0], name.Items[1]
	case !s.legacy && rest[0].IsSymbol():
		parent, rest = rest[0], rest[1:]
	}
	if !name.IsSymbol() || len(rest) == 0 || !rest[0].IsList(0) || parent != nil && !parent.IsSymbol() {
		return spec, false
	}
	spec = recordSpec{name: name, constructor: name, predicate: x.nameLike(name, "", "?")}
	if s.legacy {
		spec.aliases = []*form{x.nameLike(name, "make-", "")}
	}
	options := rest[1:]
	mutable := s.mutable || slices.ContainsFunc(options, func(o *form) bool { return o.Marker() == "mutable" })
	ok = true
	for _, field := range rest[0].Items {
		ok = x.parseStructField(&spec, field, mutable) && ok
	}
	if s.legacy && len(options) == 1 && options[0].Kind != syntax.Keyword {
		// MzScheme takes an inspector there.
		options = nil
	}
	ok = parseStructOptions(&spec, options) && ok
	if parent != nil {
		if parent.Pin(); x.recordNamed(parent) != nil {
			spec.parent = x.resolve(parent)
		} else if b := x.resolve(parent); b.free && plainExceptions[b.id.Name] {
			spec.exception = true
		} else {
			spec.behaviour, spec.foreign = append(spec.behaviour, parent), true
		}
	}
	// The names derived from one that a macro made up would need renaming too.
	return spec, ok && name.ID.Base == nil
}

// nameLike is a name made from another.
func (x *expander) nameLike(name *form, prefix, suffix string) *form {
	return x.derivedName(prefix + name.Text + suffix)
}

func (x *expander) parseStructField(spec *recordSpec, f *form, mutable bool) (ok bool) {
	name := parameterName(f)
	if name == nil {
		return false
	}
	f.PinAll()
	isMutable := f.IsTuple(2) && f.Items[1].Marker() == "mutable"
	field := fieldSpec{name: name, accessor: x.nameLike(spec.name, "", "-"+name.Text)}
	if mutable || isMutable {
		field.modifier = x.nameLike(field.accessor, "set-", "!")
	}
	spec.fields = append(spec.fields, field)
	return len(f.Items) <= 1 || isMutable
}

func parseStructOptions(spec *recordSpec, options []*form) bool {
	for len(options) > 0 {
		option := options[0].Marker()
		count, known := structOptions[option]
		if !known || len(options) <= count {
			return false
		}
		operands := options[1 : count+1]
		switch option {
		case "constructor-name", "extra-constructor-name":
			if !operands[0].IsSymbol() {
				return false
			}
			spec.aliases = append(spec.aliases, operands[0])
		case "prefab":
			spec.readable = true
		case "inspector", "reflection-name":
			spec.mentions = append(spec.mentions, operands...)
		case "guard", "property", "methods":
			spec.behaviour = append(spec.behaviour, operands...)
		}
		options = options[count+1:]
	}
	return true
}

// inheritException gives a type the two fields of an exception. Each new one then
// has its message put where the library's exn-message reads it.
func (x *expander) inheritException(record *recordType) {
	record.fields = []*ir.Field{{Accessor: "exn-message"}, {Accessor: "exn-continuation-marks"}}
	record.wrappers = []*ir.Var{x.queueTemporary("exception", func() *ir.Node {
		made := x.temporary("exception")
		return x.function(x.primitive("%as-exception", x.ref(made), x.readField(record, 0, made), x.readField(record, 1, made)), made)
	})}
}

// structCopy expands (struct-copy name original [field value] …).
func (x *expander) structCopy(f *form) *ir.Node {
	record, updates := x.recordNamed(f.Items[1]), f.Items[3:]
	if record == nil || record.foreign {
		return nil
	}
	indexOf := func(update *form) int {
		owner := record
		if update.IsTuple(4) && update.Items[1].Marker() == "parent" {
			owner = x.recordNamed(update.Items[2])
		} else if !update.IsTuple(2) {
			return -1
		}
		if owner == nil || len(owner.fields) > len(record.fields) {
			return -1
		}
		return owner.indexOf(update.HeadName())
	}
	if !tree.All(updates, func(update *form) bool { return indexOf(update) >= 0 }) {
		return nil
	}
	x.useRecord(f.Items[1])
	return x.withValue(x.expression(f.Items[2]), func(original *ir.Var) *ir.Node {
		var steps []*ir.Node
		made := x.copyRecord(record, original)
		for _, update := range updates {
			x.unit(update, ir.Group)
			value := x.temporary("field")
			steps = append(steps, x.define(value, x.expression(update.Items[len(update.Items)-1])))
			made.Kids[indexOf(update)] = x.ref(value)
		}
		// Racket checks the original before it evaluates any field.
		return x.branch(x.primitive("%record?", x.ref(original)), x.seq(append(steps, x.finishRecord(record, made))...), nil)
	})
}
