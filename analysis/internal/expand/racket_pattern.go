package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// racketPatterns is the grammar of Racket's match, whose patterns look like the
// expressions that build a value.
var racketPatterns = &grammar{
	accepts:   func(x *expander, p *form) bool { return (&patternReader{expander: x}).read(p) },
	translate: (*matcher).racketPattern,
}

// A patternReader checks a pattern of Racket's, and lists its variables.
type patternReader struct {
	*expander
	variables []*form
	// doubtful reports that the pattern is an operand of an unknown one, and so may
	// be an expression.
	doubtful bool
}

// readAll reads every pattern, even after one that is not understood.
func (r *patternReader) readAll(patterns []*form) bool {
	ok := true
	for _, p := range patterns {
		ok = r.read(p) && ok
	}
	return ok
}

// readItems reads the patterns of a list or vector, of which one may repeat.
func (r *patternReader) readItems(items []*form) bool {
	plain := slices.DeleteFunc(slices.Clone(items), isRepeat)
	return r.readAll(plain) && (len(items) == 0 || !isRepeat(items[0])) && len(items)-len(plain) <= maxRepeats
}

// maxRepeats is how many ellipses one list may have. Each leaves any tail to the next.
const maxRepeats = 3

func (r *patternReader) read(p *form) bool {
	switch {
	case p.Has(tree.HasIrregular) || p.IsSymbol() && isRepeat(p):
		return false
	case p.Named("_"):
		return true
	case p.IsSymbol():
		if !slices.ContainsFunc(r.variables, func(v *form) bool { return v.ID == p.ID }) {
			r.variables = append(r.variables, p)
		}
		return !r.doubtful || r.resolve(p).meaning != variableName
	case p.Kind == syntax.Vector:
		return r.readItems(p.Items)
	case p.Kind != syntax.List:
		return true
	}
	return p.IsList(1) && p.Head() != nil && r.readCompound(p.Head(), p.Items[1:])
}

func (r *patternReader) readCompound(head *form, operands []*form) bool {
	if record := r.recordNamed(head); record != nil && !record.foreign {
		return r.readAll(operands) && len(operands) == len(record.fields)
	}
	count := len(operands)
	switch head.Text {
	case "quote":
		return count == 1
	case "quasiquote":
		return count == 1 && r.read(r.unquoted(operands[0]))
	case "==":
		return count == 1 || count == 2
	case "and", "or", "not":
		return r.readAll(operands)
	case "list", "vector":
		return r.readItems(operands)
	case "list*", "list-rest":
		return count > 0 && r.readItems(operands) && !isRepeat(operands[count-1])
	case "cons", "mcons":
		return r.readAll(operands) && count == 2
	case "box", "var":
		return r.readAll(operands) && count == 1
	case "?":
		return count > 0 && r.readAll(operands[1:])
	case "app", "regexp", "pregexp":
		return count > 0 && r.readAll(operands[1:]) && (head.Named("app") || count <= 2)
	case "struct":
		return count == 2 && operands[0].IsSymbol() && operands[1].IsList(0) && r.readCompound(operands[0], operands[1].Items)
	case "list-no-order":
		return r.readItems(operands) && !slices.ContainsFunc(withoutOthers(operands), isRepeat)
	case "struct*":
		return count == 2 && r.readNamedFields(r.recordNamed(operands[0]), operands[1])
	case "hash-table":
		return r.readEntries(operands)
	}
	// A struct of an unread library, or a match expander.
	b, doubtful := r.resolve(head), r.doubtful
	r.doubtful = b.record == nil
	ok := r.readAll(operands)
	r.doubtful = doubtful
	return ok && (b.record != nil || b.meaning == unknownName || b.meaning == builtinName)
}

// withoutOthers takes _ ... from the end of some patterns.
func withoutOthers(patterns []*form) []*form {
	if n := len(patterns) - 2; n >= 0 && patterns[n].Named("_") && patterns[n+1].Named("...") {
		return patterns[:n]
	}
	return patterns
}

func (r *patternReader) readNamedFields(record *recordType, fields *form) bool {
	ok := record != nil && !record.foreign && fields.IsList(0)
	for _, field := range fields.Items {
		ok = field.IsTuple(2) && r.read(field.Items[1]) && ok && record.indexOf(field.HeadName()) >= 0
	}
	return ok
}

func (r *patternReader) readEntries(entries []*form) bool {
	ok := true
	for _, entry := range entries {
		ok = entry.IsTuple(2) && r.readAll(entry.Items) && ok
	}
	return ok
}

// unquoted rewrites the inside of a quasiquoted pattern as a plain pattern.
func (x *expander) unquoted(f *form) *form {
	f.Pin()
	build := func(head string, operands ...*form) *form {
		return x.compound(syntax.List, slices.Concat([]*form{x.coreName(head)}, operands), nil)
	}
	switch {
	case isRepeat(f):
		return f
	case f.IsTuple(2) && f.HeadName() == "unquote":
		return f.Items[1]
	case len(f.Items) == 0:
		return build("quote", f)
	}
	var items []*form
	for i, item := range f.Items {
		splices := item.IsTuple(2) && item.HeadName() == "unquote-splicing"
		switch {
		case item.Named("unquote") && i == len(f.Items)-2:
			return build("list*", append(items, f.Items[i+1])...)
		case splices && i == len(f.Items)-1 && f.Kind == syntax.List && f.Tail == nil:
			item.Pin()
			return build("list*", append(items, item.Items[1])...)
		case splices:
			return x.derivedName("...")
		}
		items = append(items, x.unquoted(item))
	}
	switch {
	case f.Tail != nil:
		return build("list*", append(items, x.unquoted(f.Tail))...)
	case f.Kind == syntax.Vector:
		return build("vector", items...)
	}
	return build("list", items...)
}

func (m *matcher) racketPattern(p *form, subject *ir.Var) {
	switch {
	case p.Kind == syntax.Vector:
		m.vector(p.Items, subject)
	case p.Kind != syntax.List:
		m.literal(p, subject)
	default:
		m.racketCompound(p.Head(), p.Items[1:], subject)
	}
}

func (m *matcher) racketCompound(head *form, operands []*form, subject *ir.Var) {
	if record := m.recordNamed(head); record != nil && !record.foreign {
		m.fields(head, operands, subject)
		return
	}
	switch head.Text {
	case "quote":
		operands[0].PinAll()
		m.literal(operands[0], subject)
	case "quasiquote":
		m.pattern(m.unquoted(operands[0]), subject)
	case "==":
		if len(operands) == 2 {
			m.step(m.call(m.expression(operands[1]), m.expression(operands[0]), m.ref(subject)))
		} else {
			m.test("equal?", subject, m.expression(operands[0]))
		}
	case "and", "var":
		m.patterns(operands, subject)
	case "or":
		m.step(m.alternatives(operands, subject))
	case "not":
		m.none(operands, subject)
	case "list":
		m.list(operands, nil, subject)
	case "list*", "list-rest", "cons":
		m.list(operands[:len(operands)-1], operands[len(operands)-1], subject)
	case "vector":
		m.vector(operands, subject)
	case "?":
		m.step(m.call(m.expression(operands[0]), m.ref(subject)))
		m.patterns(operands[1:], subject)
	case "app":
		results := m.hold(m.listIfSeveral(m.call(m.expression(operands[0]), m.ref(subject)), len(operands)-1))
		m.parts(operands[1:], m.valuesOf(results, len(operands)-1))
	case "struct":
		operands[1].Pin()
		m.racketCompound(operands[0], operands[1].Items, subject)
	default:
		m.libraryPattern(head, operands, subject)
	}
}

// libraryPattern matches what library procedures, or unknown code, take apart.
func (m *matcher) libraryPattern(head *form, operands []*form, subject *ir.Var) {
	switch head.Text {
	case "box":
		m.test("box?", subject)
		m.part(operands[0], m.primitive("unbox", m.ref(subject)))
	case "mcons":
		m.test("%stop?", subject)
		m.parts(operands, []*ir.Node{m.libraryCall("mcar", m.ref(subject)), m.libraryCall("mcdr", m.ref(subject))})
	case "regexp", "pregexp":
		found := m.hold(m.primitive("%tree", m.expression(operands[0]), m.ref(subject)))
		m.step(m.ref(found))
		m.patterns(operands[1:], found)
	case "list-no-order":
		m.test("list?", subject)
		for _, p := range withoutOthers(operands) {
			m.part(p, m.primitive("%any-element", m.ref(subject)))
		}
	case "hash-table":
		m.test("%more?", subject)
		for _, entry := range operands {
			entry.Pin()
			found := m.hold(m.primitive("%first-values", m.ref(subject)))
			m.parts(entry.Items, []*ir.Node{m.nth(m.ref(found), 0), m.nth(m.ref(found), 1)})
		}
	case "struct*":
		record := m.recordNamed(operands[0])
		patterns := slices.Repeat([]*form{m.derivedName("_")}, len(record.fields))
		for _, field := range operands[1].Items {
			field.Pin()
			patterns[record.indexOf(field.HeadName())] = field.Items[1]
		}
		m.fields(operands[0], patterns, subject)
	default:
		head.Pin()
		parts := m.hold(m.node(ir.Opaque, append(m.opaque(head, unknown).Kids, m.ref(subject))...))
		m.step(m.ref(parts))
		for _, p := range operands {
			m.pattern(p, parts)
		}
	}
}

// fields matches the fields of a struct.
func (m *matcher) fields(name *form, patterns []*form, subject *ir.Var) {
	record := m.useRecord(name)
	m.test("%record?", subject)
	for i, p := range patterns {
		m.part(p, m.readField(record, i, subject))
	}
}
