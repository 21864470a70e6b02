package effects

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// findFieldReads finds the Gets that can see only some of the writes to their objects.
// A model's Get may stand for a later one, unless it has a key.
func (a *analysis) findFieldReads() {
	p := a.program
	for id := range flat.ExprID(len(p.Exprs)) {
		e := &p.Exprs[id]
		if e.Op != flat.Get || p.Hidden(flat.Selector(e.Arg)) || a.inLibrary(id) && p.KeyOf(id) == flat.None || a.Dead(id) {
			continue
		}
		if objects := a.flow.Values(p.Operands(id)[0]); len(a.puts) > 0 && objects.Len() <= maxObjects {
			if read, isNarrower := a.fieldRead(id, objects); isNarrower {
				a.Reads[id] = read
			}
		}
	}
}

func (a *analysis) fieldRead(id flat.ExprID, objects *inclusion.Set) (read Read, isNarrower bool) {
	selector := flat.Selector(a.program.Exprs[id].Arg)
	for object := range objects.All() {
		if flow.IsAtom(object) || !a.flow.Objects[object].Supports(selector) {
			continue
		}
		all, ok := a.writesTo(object, selector)
		if !ok {
			return Read{}, false
		}
		writes, since := a.visible(all, id, func(put flat.ExprID) bool { return a.overwrites(put, object, selector) })
		hidden := since >= 0
		writes = slices.DeleteFunc(writes, func(put flat.ExprID) bool {
			return a.keysDiffer(id, put, object) || a.entriesDiffer(id, put, object)
		})
		read.Initial, read.Sources = read.Initial || !hidden, append(read.Sources, Source{object, writes})
		isNarrower = isNarrower || hidden || len(writes) < len(all)
	}
	return read, isNarrower
}

// writesTo lists the Puts that a read of a field may see, if they are few and all in sight.
func (a *analysis) writesTo(object inclusion.Object, selector flat.Selector) (writes []flat.ExprID, ok bool) {
	for s := range selector.Read() {
		for _, group := range a.puts[field{object, s}] {
			if len(writes)+len(*group) > maxWrites {
				return nil, false
			}
			writes = append(writes, *group...)
		}
	}
	slices.Sort(writes)
	return slices.Compact(writes), a.maker(object) != flat.None
}

// overwrites reports whether a Put is a strong update: it has one object, whose place in
// the text makes no other, and the very field that is read.
func (a *analysis) overwrites(put flat.ExprID, object inclusion.Object, selector flat.Selector) bool {
	site := a.program.Exprs[a.maker(object)]
	_, once := a.Timeline.Function(site.Func)
	return once && !a.flow.Objects[object].Shared && a.flow.Values(a.program.Operands(put)[0]).Len() == 1 &&
		flat.Selector(a.program.Exprs[put].Arg) == selector && selector != flat.AnySlot && selector != flat.Chars
}

// keysDiffer reports whether a read and a write of a table have different constant keys.
// A table with a hidden field may have an equivalence of its own.
func (a *analysis) keysDiffer(get, put flat.ExprID, table inclusion.Object) bool {
	p := a.program
	if p.KeyOf(get) == flat.None || p.KeyOf(put) == flat.None || slices.ContainsFunc(p.MadeFields(a.maker(table)), p.Hidden) {
		return false
	}
	return !a.mayEqual(a.valueOf(p.KeyOf(get)), a.valueOf(p.KeyOf(put)))
}
