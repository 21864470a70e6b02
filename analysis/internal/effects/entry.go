package effects

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// maxListed bounds the places that make the pairs of one list whose entries are listed.
const maxListed = 256

// An Entry is a place where an association list, a property list or a table gets a value
// for a key.
type Entry struct {
	// Keys lists what the key may be, unless AnyKey is set. Keys that are no constants
	// are left out.
	Keys   []flat.Constant
	AnyKey bool
	// Property reports that the key is an element of the list, and the value the next one.
	Property bool
	// Values lists the expressions that give the value, and Puts the writes among them.
	Values, Puts []flat.ExprID
}

// Entries lists those of an object. It fails if some may be made or changed out of sight.
func (f *Facts) Entries(object inclusion.Object) (entries []Entry, ok bool) {
	a := f.analysis
	f.tracing.Lock()
	defer f.tracing.Unlock()
	// What a search finds depends on those before it, and an answer must not.
	a.tracer = tracer{}
	if flow.IsAtom(object) {
		return nil, true
	}
	if a.maker(object) == flat.None {
		return nil, false
	}
	if a.flow.Objects[object].Supports(flat.Cdr) {
		return a.listEntries(object)
	}
	return a.tableEntries(object)
}

func (a *analysis) listEntries(list inclusion.Object) (entries []Entry, ok bool) {
	ok = true
	add := func(keyed, holder inclusion.Object, selector flat.Selector) {
		puts, inSight := a.writesTo(holder, selector)
		if ok = ok && inSight; ok {
			entries = append(entries, a.newEntry(a.keyOfEntry(keyed), holder, selector, puts))
		}
	}
	pairs := []inclusion.Object{list}
	for i := 0; ok && i < len(pairs); i++ {
		pair := pairs[i]
		if ok = a.maker(pair) != flat.None && len(pairs) <= maxListed; !ok {
			break
		}
		var next []inclusion.Object
		elements, mayBeKey := a.pairsIn(pair, flat.Car)
		rests, _ := a.pairsIn(pair, flat.Cdr)
		for _, element := range elements {
			add(element, element, flat.Cdr)
			next = slices.Clone(rests)
		}
		for _, rest := range rests {
			if mayBeKey {
				add(pair, rest, flat.Car)
				after, _ := a.pairsIn(rest, flat.Cdr)
				next = append(next, after...)
			}
		}
		for _, rest := range next {
			if !slices.Contains(pairs, rest) {
				pairs = append(pairs, rest)
			}
		}
	}
	return entries, ok
}

// tableEntries fails for a table with a hidden field, which may have an equivalence of its own.
func (a *analysis) tableEntries(table inclusion.Object) (entries []Entry, ok bool) {
	values := a.program.LibraryField(flat.TableValues)
	made := a.program.MadeFields(a.maker(table))
	if values == flat.Size || !slices.Contains(made, values) {
		return nil, true
	}
	puts, ok := a.writesTo(table, values)
	entries = []Entry{a.newEntry(nil, table, values, nil)}
	for _, put := range puts {
		entry := Entry{AnyKey: true, Values: a.program.Operands(put)[1:2], Puts: []flat.ExprID{put}}
		if key := a.program.KeyOf(put); key != flat.None && a.valueOf(key) != nil {
			entry.AnyKey, entry.Keys = false, a.valueOf(key).constants
		}
		entries = append(entries, entry)
	}
	return entries, ok && !slices.ContainsFunc(made, a.program.Hidden)
}

// newEntry takes nil for any key.
func (a *analysis) newEntry(key *value, holder inclusion.Object, selector flat.Selector, puts []flat.ExprID) Entry {
	entry, maker := Entry{AnyKey: key == nil, Property: selector == flat.Car, Puts: puts}, a.maker(holder)
	if key != nil {
		entry.Keys = key.constants
	}
	if at := slices.Index(a.program.MadeFields(maker), selector); at >= 0 {
		entry.Values = append(entry.Values, a.program.Operands(maker)[at])
	}
	for _, put := range puts {
		entry.Values = append(entry.Values, a.program.Operands(put)[1])
	}
	return entry
}

// pairsIn lists the pairs that a part of an object may be, and reports whether it may be
// anything else.
func (a *analysis) pairsIn(object inclusion.Object, wanted flat.Selector) (pairs []inclusion.Object, other bool) {
	for selector, contents := range a.flow.Parts(object) {
		if selector != wanted || contents == nil {
			continue
		}
		for part := range contents.All() {
			if other = other || a.flow.Objects[part].Kinds != ir.Pair; !flow.IsAtom(part) && a.flow.Objects[part].Supports(flat.Cdr) {
				pairs = append(pairs, part)
			}
		}
	}
	return pairs, other
}
