package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A matcher translates a pattern into steps for conjunction, and binds its
// variables in the innermost scope.
type matcher struct {
	*expander
	grammar *grammar
	steps   []*ir.Node
	// bound lists the variables that the pattern has bound so far, and shared
	// those that an earlier branch of an or has.
	bound, shared []matchVariable
}

type matchVariable struct {
	name     *form
	variable *ir.Var
}

func findVariable(variables []matchVariable, name *form) *ir.Var {
	for _, v := range variables {
		if v.name.ID == name.ID {
			return v.variable
		}
	}
	return nil
}

func (m *matcher) step(n *ir.Node) { m.steps = append(m.steps, n) }

func (m *matcher) test(predicate string, subject *ir.Var, others ...*ir.Node) {
	m.step(m.primitive(predicate, append([]*ir.Node{m.ref(subject)}, others...)...))
}

func (m *matcher) hold(value *ir.Node) *ir.Var {
	v := m.temporary("part")
	m.step(m.define(v, value))
	return v
}

// part matches a pattern against a value that no variable holds yet.
func (m *matcher) part(p *form, value *ir.Node) {
	if p.IsSymbol() && !p.Named("_") {
		m.variable(p, value)
	} else {
		m.pattern(p, m.hold(value))
	}
}

func (m *matcher) variable(name *form, value *ir.Node) {
	if v := findVariable(m.bound, name); v != nil {
		name.Pin()
		m.test("equal?", v, value)
		return
	}
	v := findVariable(m.shared, name)
	if v != nil {
		name.Pin()
		m.step(m.seq(m.set(v, value), m.truth()))
	} else {
		v = m.bind(name)
		m.step(m.define(v, value))
	}
	m.bound = append(m.bound, matchVariable{name, v})
}

func (m *matcher) parts(patterns []*form, values []*ir.Node) {
	for i, p := range patterns {
		m.part(p, values[i])
	}
}

// inner is a matcher for a part that has steps of its own.
func (m *matcher) inner(bound []matchVariable) *matcher {
	return &matcher{expander: m.expander, grammar: m.grammar, bound: slices.Clip(bound)}
}

func (m *matcher) patterns(patterns []*form, subject *ir.Var) {
	for _, p := range patterns {
		m.pattern(p, subject)
	}
}

func (m *matcher) pattern(p *form, subject *ir.Var) {
	p.Pin()
	m.spend(levelsPerForm * allocationCost)
	switch {
	case p.Named("_"):
	case p.IsSymbol():
		m.variable(p, m.ref(subject))
	default:
		m.grammar.translate(m, p, subject)
	}
}

func (m *matcher) wrightPattern(p *form, subject *ir.Var) {
	switch head := p.HeadName(); {
	case head == "quote":
		p.PinContents()
		m.literal(p.Items[1], subject)
	case head == "quasiquote":
		m.pattern(m.unquasi(p.Items[1]), subject)
	case head == "and":
		m.patterns(p.Items[1:], subject)
	case head == "or":
		m.step(m.alternatives(p.Items[1:], subject))
	case head == "not":
		m.none(p.Items[1:], subject)
	case head == "?":
		m.step(m.call(m.expression(p.Items[1]), m.ref(subject)))
		m.patterns(p.Items[2:], subject)
	case head == "=":
		m.part(p.Items[2], m.call(m.expression(p.Items[1]), m.ref(subject)))
	case head == "$" || head == "struct":
		m.record(p, subject)
	case p.Kind == syntax.List:
		items, tail := m.splitTail(p)
		m.list(items, tail, subject)
	case p.Kind == syntax.Vector:
		m.vector(p.Items, subject)
	default:
		m.literal(p, subject)
	}
}

func (m *matcher) literal(datum *form, subject *ir.Var) {
	if value := m.datum(datum, false); value.Op == ir.Const && value.Type&ir.Atoms != 0 {
		m.test("%case?", subject)
	} else {
		m.test("equal?", subject, value)
	}
}

// none tests that no pattern matches.
func (m *matcher) none(patterns []*form, subject *ir.Var) {
	defer m.closeTo(m.open())
	m.step(m.branch(m.inner(m.bound).alternatives(patterns, subject), m.falsehood(), m.truth()))
}

// alternatives is the test that any of the patterns matches.
func (m *matcher) alternatives(patterns []*form, subject *ir.Var) *ir.Node {
	before := len(m.bound)
	var tests []*ir.Node
	for _, p := range patterns {
		inner := m.inner(m.bound[:before])
		inner.shared = slices.Concat(m.shared, m.bound[before:])
		inner.pattern(p, subject)
		tests = append(tests, m.conjunction(inner.steps))
		for _, v := range inner.bound[before:] {
			if findVariable(m.bound, v.name) == nil {
				m.bound = append(m.bound, v)
			}
		}
	}
	return m.disjunction(tests)
}

// record matches ($ type field …). Unknown code takes an unknown type apart.
func (m *matcher) record(p *form, subject *ir.Var) {
	name := p.Items[1]
	name.Pin()
	record := m.resolve(name).record
	m.step(m.expression(name))
	m.test("%record?", subject)
	for i, field := range p.Items[2:] {
		if record != nil && i < len(record.fields) {
			m.part(field, m.access(ir.Get, record.fields[i:i+1], m.ref(subject)))
		} else if !field.Named("_") {
			m.part(field, m.node(ir.Opaque, m.ref(subject)))
		}
	}
}

func (m *matcher) vector(items []*form, subject *ir.Var) {
	m.test("vector?", subject)
	if slices.ContainsFunc(items, isRepeat) {
		m.list(items, nil, m.hold(m.primitive("vector->list", m.ref(subject))))
		return
	}
	m.step(m.primitive("%case?", m.primitive("vector-length", m.ref(subject))))
	for i, item := range items {
		m.part(item, m.primitive("vector-ref", m.ref(subject), m.number(i)))
	}
}

func (m *matcher) list(items []*form, tail *form, subject *ir.Var) {
	for i := 0; i < len(items); i++ {
		if i+1 < len(items) && isRepeat(items[i+1]) {
			m.repeated(items[i], subject)
			if i++; i+1 == len(items) && tail == nil {
				return
			}
			// How many pairs to skip is not constant, so any number may be.
			subject = m.hold(m.primitive("list-tail", m.ref(subject), m.primitive("length", m.ref(subject))))
			continue
		}
		m.test("pair?", subject)
		m.part(items[i], m.primitive("car", m.ref(subject)))
		subject = m.hold(m.primitive("cdr", m.ref(subject)))
	}
	if tail == nil {
		m.test("null?", subject)
	} else {
		m.pattern(tail, subject)
	}
}

// repeated matches p against every element of a list. One procedure turns each
// element into the list of p's variables, or #f; each variable is then a column.
func (m *matcher) repeated(p *form, subject *ir.Var) {
	m.test("list?", subject)
	if p.IsSymbol() {
		m.pattern(p, subject)
		return
	}
	element, before, outer := m.temporary("element"), len(m.bound), m.open()
	inner := m.inner(m.bound)
	inner.pattern(p, element)
	m.closeTo(outer)
	columns, row := inner.bound[before:], []*ir.Node{}
	for _, column := range columns {
		row = append(row, m.ref(column.variable))
	}
	inner.step(m.splice([][]*ir.Node{row}, nil, m.null()))
	rows := m.hold(m.primitive("map", m.function(m.conjunction(inner.steps), element), m.ref(subject)))
	m.step(m.branch(m.primitive("memq", m.falsehood(), m.ref(rows)), m.falsehood(), m.truth()))
	for i, column := range columns {
		row := m.temporary("row")
		pick := m.function(m.primitive("list-ref", m.ref(row), m.number(i)), row)
		m.variable(column.name, m.primitive("map", pick, m.ref(rows)))
	}
}
