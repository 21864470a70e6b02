package syntax

import (
	"slices"

	"schemeslice/analysis/internal/dialect"
)

// This file reads the two infix notations: Racket's (a . < . b), and SRFI 105's
// {a < b}, inside which f(x) is (f x).

// secondDot moves the datum between two dots to the front of the pending items.
func (p *parser) secondDot(list *Datum, mark int, dot token, depth int) {
	// To write anything else between the dots is possible, but tells nobody anything.
	list.Tail.Fixed = true
	p.pending, list.Tail = slices.Insert(p.pending, mark, list.Tail), nil
	if next := p.operand(dot, depth); next != nil {
		p.pending = append(p.pending, next)
	}
}

// curly reads a list between braces.
func (p *parser) curly(open token, depth int) *Datum {
	outer := p.neoteric
	p.neoteric, p.entangled = true, true
	d := p.list(open, depth)
	p.neoteric = outer
	items := d.Items
	for _, item := range items {
		item.Fixed = true
	}
	switch {
	case d.Tail == nil && len(items) == 1:
		items[0].Start, items[0].End, items[0].Fixed = d.Start, d.End, false
		return items[0]
	case d.Tail == nil && len(items) <= 2:
	case d.Tail == nil && p.isSimpleInfix(items):
		d.Items = []*Datum{items[1]}
		for i := 0; i < len(items); i += 2 {
			items[i].Fixed = false
			d.Items = append(d.Items, items[i])
		}
	default:
		d.Items = slices.Insert(slices.Clip(items), 0, p.newDatum(Symbol, open.start, open.end, "$nfx$"))
	}
	return d
}

// isSimpleInfix reports whether one operator stands between all the operands.
func (p *parser) isSimpleInfix(items []*Datum) bool {
	for i := 3; i < len(items); i += 2 {
		if p.text[items[i].Start:items[i].End] != p.text[items[1].Start:items[1].End] {
			return false
		}
	}
	return len(items)%2 == 1
}

// applications reads the brackets that touch the end of a datum.
func (p *parser) applications(d *Datum, depth int) *Datum {
	for ; p.going() && p.at < len(p.text) && closers[p.text[p.at]] != 0; depth++ {
		open := p.take(openToken, List, p.at+1, "")
		if depth >= MaxDepth {
			return p.tooDeep(open)
		}
		call := p.newDatum(List, d.Start, d.End, "")
		d.Fixed = true
		if p.text[open.start] == '{' {
			operand := p.curly(open, depth+1)
			call.Items, operand.Fixed = []*Datum{d}, true
			if operand.Kind != List || len(operand.Items) > 0 {
				call.Items = append(call.Items, operand)
			}
		} else {
			operands := p.list(open, depth+1)
			call.Items, call.Tail = append([]*Datum{d}, operands.Items...), operands.Tail
		}
		if p.text[open.start] == '[' {
			call.Items = slices.Insert(call.Items, 0, p.newDatum(Symbol, open.start, open.end, "$bracket-apply$"))
			call.Items[0].Fixed = true
		}
		call.End, d = int32(p.at), call
	}
	return d
}

func (p *parser) opensCurly(t token) bool {
	return p.has(dialect.CurlyInfix) && t.datum == List && p.text[t.start] == '{'
}
