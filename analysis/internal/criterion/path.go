package criterion

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"schemeslice/analysis/internal/stdlib"
)

// This file reads paths of names, such as each.car or cadr[2],car.spine:
//
//	paths = path { "," path }
//	path  = part { "." part | slot }
//	part  = name | "|" accessor "|" | slot
//	slot  = "[" (index | "*" | key | "|" key "|") "]"

func (p *parser) paths() (fragment, error) {
	whole, err := p.alternatives(",", p.path)
	if err == nil && p.peek() != endOfText {
		err = p.expected("a dot before the next part, or a comma before another path")
	}
	return whole, err
}

func (p *parser) path() (fragment, error) {
	whole := epsilon
	for {
		next, final, err := p.part()
		if err != nil {
			return fragment{}, err
		}
		whole = p.concatenate(whole, next)
		more := p.peek() == '.' || p.peek() == '['
		switch {
		case final && more:
			return fragment{}, &Error{p.at + 1, "nothing can follow all, root or spine in a path"}
		case final:
			return whole, nil
		case !more:
			return p.concatenate(whole, p.repeat(Any)), nil
		}
		p.accept(".")
	}
}

// part reads one part of a path. A final part says how much of the value is wanted.
func (p *parser) part() (part fragment, final bool, err error) {
	if p.accept("[") {
		part, err = p.slot()
		return part, false, err
	}
	column := p.at + 1
	if p.accept("|") {
		name := p.span(isQuotable)
		if name == "" || !p.accept("|") {
			return fragment{}, false, p.expected("an accessor's name between two bars")
		}
		return p.step(Step{Kind: Field, Accessor: name, Column: column}), false, nil
	}
	name := p.span(isNameCharacter)
	switch {
	case name == "":
		return fragment{}, false, p.expected("car, cdr, each, spine, root, a slot or a record accessor")
	case name == "output":
		return fragment{}, false, &Error{column, "output is not a part of a value, and must stand alone"}
	case strings.Trim(name, "0123456789*+") == "":
		return fragment{}, false, &Error{column, "the paper's notation cannot be mixed with names; a vector slot is written [2]"}
	}
	part, final = p.named(name, column)
	return part, final, nil
}

func isQuotable(r rune) bool { return r != '|' && unicode.IsPrint(r) }

// startsKey leaves out what starts a number, so that [-1] is a mistake and no key.
func startsKey(r rune) bool { return isNameCharacter(r) && !strings.ContainsRune("0123456789*+-", r) }

func isNameCharacter(r rune) bool {
	return unicode.IsPrint(r) && !strings.ContainsRune(" .,|[](){}\"';`", r)
}

func (p *parser) named(name string, column int) (part fragment, final bool) {
	switch {
	case name == "all":
		return p.repeat(Any), true
	case name == "root":
		return epsilon, true
	case name == "spine":
		return p.repeat(Cdr), true
	case name == "each":
		return p.concatenate(p.repeat(Cdr), p.step(Step{Kind: Car})), false
	case stdlib.IsSelectorPath(name):
		part = epsilon
		for _, letter := range slices.Backward([]byte(name[1 : len(name)-1])) {
			kind := Cdr
			if letter == 'a' {
				kind = Car
			}
			part = p.concatenate(part, p.step(Step{Kind: kind}))
		}
		return part, false
	default:
		return p.step(Step{Kind: Field, Accessor: name, Column: column}), false
	}
}

func (p *parser) slot() (fragment, error) {
	step := Step{Kind: EverySlot}
	switch next := p.peek(); {
	case p.accept("|"):
		if step = (Step{Kind: Key, Accessor: p.span(isQuotable)}); step.Accessor == "" || !p.accept("|") {
			return fragment{}, p.expected("a key between two bars")
		}
	case p.accept("*"):
	case startsKey(next):
		step = Step{Kind: Key, Accessor: p.span(isNameCharacter)}
	default:
		column := p.at + 1
		digits := p.span(func(r rune) bool { return '0' <= r && r <= '9' })
		if digits == "" {
			return fragment{}, p.expected("a slot's index, from 0, or *, or a key")
		}
		index, err := strconv.ParseInt(digits, 10, 32)
		if err != nil {
			return fragment{}, &Error{column, "no vector has so many slots"}
		}
		step = Step{Kind: Slot, Index: int(index)}
	}
	if !p.accept("]") {
		return fragment{}, p.expected("]")
	}
	return p.step(step), nil
}

// Spell is the text by which a path names an accessor: between bars if it would
// otherwise mean something else, as root and node.key would.
func Spell(accessor string) string {
	if c, err := Parse(accessor); err == nil && !c.Output && len(c.States[0]) == 1 && c.States[0][0].Accessor == accessor {
		return accessor
	}
	return "|" + accessor + "|"
}

// SpellKey is the text by which a path names a key, or "" if none can.
func SpellKey(key string) string {
	for _, text := range []string{"[" + key + "]", "[|" + key + "|]"} {
		if c, err := Parse(text); err == nil && len(c.States[0]) == 1 && c.States[0][0].Kind == Key && c.States[0][0].Accessor == key {
			return text
		}
	}
	return ""
}
