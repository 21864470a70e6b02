package effects

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// maxEntries bounds the places that make the entries of one association list.
const maxEntries = 64

// findKeys finds the entries that a search of an association list can give.
func (a *analysis) findKeys() {
	for id := range flat.ExprID(len(a.program.Exprs)) {
		if e := &a.program.Exprs[id]; e.Op == flat.Seq && e.Flags&flat.Keyed != 0 && a.flow.Values(id).Len() <= maxEntries {
			if key := a.constantKey(id); key != nil {
				a.searches = true
				a.tagEntries(id, key)
			}
		}
	}
}

// constantKey is the key of a search, or nil if it may be anything but a constant.
func (a *analysis) constantKey(id flat.ExprID) *value {
	if key := a.valueOf(a.program.KeyOf(id)); key != nil && !key.other {
		return key
	}
	return nil
}

func (a *analysis) tagEntries(id flat.ExprID, key *value) {
	tags, rulesOut := map[inclusion.Object][]flat.Constant{}, false
	for object := range a.flow.Values(id).All() {
		if flow.IsAtom(object) {
			continue
		}
		// Only a Make can tell the demand whether it is the entry that is wanted.
		site := a.flow.Objects[object].Site
		if site == flat.None || a.program.Exprs[site].Op != flat.Make || a.flow.IsRestList(object) {
			return
		}
		car := a.keyOfEntry(object)
		for _, c := range key.constants {
			if a.mayEqual(car, &value{constants: []flat.Constant{c}}) {
				tags[object] = append(tags[object], c)
			}
		}
		rulesOut = rulesOut || tags[object] == nil
	}
	if !rulesOut {
		return
	}
	a.Keys[id] = key.constants
	for object, keys := range tags {
		a.Tags[object] = append(a.Tags[object], keys...)
		slices.Sort(a.Tags[object])
		a.Tags[object] = slices.Compact(a.Tags[object])
	}
}

// keyOfEntry is the car of a pair, or nil if it may be anything.
func (a *analysis) keyOfEntry(object inclusion.Object) *value {
	if a.maker(object) == flat.None || !a.flow.Objects[object].Supports(flat.Car) {
		return nil
	}
	for selector, contents := range a.flow.Parts(object) {
		if selector == flat.Car && flow.HasWorld(contents) {
			return nil
		}
	}
	if s := (&search{analysis: a}); s.followPart(object, flat.Car) && (s.other || len(s.constants) > 0) {
		return &s.value
	}
	return nil
}

// entriesDiffer reports whether a read and a write of a pair are of entries that were
// found by different keys. Keys must not change: after (set-car! (assq 'a l) 'b), one
// pair has been found by both.
func (a *analysis) entriesDiffer(get, put flat.ExprID, pair inclusion.Object) bool {
	if !a.searches || !a.flow.Objects[pair].Supports(flat.Car) || len(a.puts[field{pair, flat.Car}]) > 0 {
		return false
	}
	read := a.foundBy(a.program.Operands(get)[0])
	return read != nil && !a.mayEqual(read, a.foundBy(a.program.Operands(put)[0]))
}

// foundBy gives the keys of the searches that an expression's pairs come from. It is nil
// if one may come from elsewhere.
func (a *analysis) foundBy(id flat.ExprID) *value {
	if known, tried := a.foundKeys[id]; tried {
		return known
	}
	if a.foundKeys == nil {
		a.foundKeys = map[flat.ExprID]*value{}
	}
	a.foundKeys[id] = nil
	s := &search{analysis: a, forKeys: true}
	if !flow.HasWorld(a.flow.Values(id)) && s.follow(id) && len(s.constants) > 0 {
		a.foundKeys[id] = &s.value
	}
	return a.foundKeys[id]
}

// followEntry is follow for foundBy.
func (s *search) followEntry(id flat.ExprID) bool {
	switch e, operands := &s.program.Exprs[id], s.program.Operands(id); {
	case e.Op == flat.Seq && e.Flags&flat.Keyed != 0:
		key := s.constantKey(id)
		if key == nil {
			return false
		}
		for _, c := range key.constants {
			s.add(c)
		}
		return true
	case e.Op == flat.Const:
		return e.Type&^(ir.Boolean|ir.Null) == 0
	case e.Op == flat.Ref:
		return s.followVariable(e.Arg)
	case e.Op == flat.Call:
		return s.followResult(id)
	case e.Op == flat.If:
		return s.followAll(operands[1:])
	case e.Op == flat.Seq && len(operands) > 0:
		return s.follow(operands[len(operands)-1])
	}
	return false
}
