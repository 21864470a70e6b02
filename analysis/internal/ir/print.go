package ir

import (
	"strconv"
	"strings"
)

var (
	opNames = [...]string{
		Lambda: "lambda", If: "if", Seq: "seq", Define: "define", Set: "set", List: "%list",
		Vector: "%vector", Make: "make", Get: "get", Put: "put", Opaque: "opaque",
	}
	typeNames = [...]string{
		"number", "boolean", "char", "symbol", "null", "other", "string", "bytevector",
		"pair", "vector", "procedure", "record", "tree",
	}
	flagNames = [...]string{":effectful", ":variable"}
)

// A Printer writes nodes in a Scheme-like notation, for tests and debugging.
// Builtins start with #, and the second variable called x is written x.2.
type Printer struct {
	names map[*Var]string
	count map[string]int
}

// Print is the text of n, on one line.
func (p *Printer) Print(n *Node) string {
	var words []string
	switch {
	case n.Op == Const && n.Type == Symbol:
		return "'" + n.Text
	case n.Op == Const && n.Text != "":
		return n.Text
	case n.Op == Const:
		return "<" + strings.Join(setNames(uint(n.Type), typeNames[:]), "|") + ">"
	case n.Op == Ref:
		return p.Name(n.Var)
	case n.Op == Builtin:
		return "#" + n.Text
	case n.Op == Clause:
		words = []string{"(" + strings.Join(p.parameters(n), " ") + ")"}
	case n.Op != Call:
		words = p.heading(n)
	}
	for _, kid := range n.Kids {
		words = append(words, p.Print(kid))
	}
	if n.Op == Clause {
		return strings.Join(words, " ")
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (p *Printer) parameters(clause *Node) (words []string) {
	for _, v := range clause.Vars {
		words = append(words, p.Name(v))
	}
	if clause.Var != nil {
		words = append(words, ".", p.Name(clause.Var))
	}
	return words
}

// heading is the operation of n and all that qualifies it.
func (p *Printer) heading(n *Node) []string {
	words := []string{opNames[n.Op]}
	words = append(words, setNames(uint(n.Flags), flagNames[:])...)
	if n.Op.HasLists() {
		words = append(words, setNames(uint(n.Hints), hintNames[:])...)
		for _, field := range n.Fields {
			words = append(words, ":"+field.Accessor)
		}
		for _, v := range n.Vars {
			words = append(words, "!"+p.Name(v))
		}
	}
	if n.Var != nil {
		words = append(words, p.Name(n.Var))
	}
	return words
}

// setNames names the bits that are set.
func setNames(set uint, names []string) (words []string) {
	for i, name := range names {
		if set&(1<<i) != 0 {
			words = append(words, name)
		}
	}
	return words
}

// Name is the name by which p prints a variable.
func (p *Printer) Name(v *Var) string {
	if p.names == nil {
		p.names, p.count = map[*Var]string{}, map[string]int{}
	}
	if _, ok := p.names[v]; !ok {
		p.count[v.Name]++
		p.names[v] = v.Name
		if n := p.count[v.Name]; n > 1 {
			p.names[v] += "." + strconv.Itoa(n)
		}
	}
	return p.names[v]
}

// String names the kinds, with a bar between them.
func (t Types) String() string {
	if t == Anything {
		return "anything"
	}
	return strings.Join(setNames(uint(t), typeNames[:]), "|")
}

// String names the hints, with a space before each.
func (h Hints) String() string {
	return strings.Join(append([]string{""}, setNames(uint(h), hintNames[:])...), " ")
}
