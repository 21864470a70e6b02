package flow

import (
	"iter"
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// A reacher finds the objects that each group can get at.
type reacher struct {
	*Facts
	raised  *inclusion.Set
	entries digraph.Entries[GroupID]
	// work counts down the budget.
	work int
}

// reachFromGroups reports whether it stayed within the budget.
func (r *reacher) reachFromGroups(accesses []flat.ExprID) bool {
	var entries digraph.Entries[flat.ExprID]
	for _, id := range slices.Concat(r.UnknownCode, accesses) {
		entries.Add(r.GroupOf(id), id)
	}
	sites := entries.Index(len(r.Groups))
	for g := firstGroup; int(g) < sites.Keys() && r.work > 0; g++ {
		r.reachFrom(g, sites.Of(g))
		r.reachFromDeclared(sites.Of(g))
	}
	return r.work > 0
}

func (r *reacher) reachFrom(g GroupID, sites []flat.ExprID) {
	var roots []*inclusion.Set
	group, owners := &r.Groups[g], []GroupID{g}
	for _, id := range sites {
		r.join(group, id)
		if roots = r.appendTaken(roots, id); r.hinted(id, ir.Handles) {
			roots = append(roots, r.raised)
		}
		if r.hinted(id, ir.Pervasive) {
			group.Wider = including(group.Wider, Everyone)
		} else if r.Is(id, Ambient) {
			group.Wider = including(group.Wider, Roamers)
		}
		// What is stored in a caller's object may come back in any other.
		if taken := r.taken(id); r.Program.Exprs[id].Op == flat.Put && len(taken) == 2 && r.Values(taken[0]).Has(Outside) {
			owners = including(owners, Outsiders)
		}
	}
	outside, terminal := false, false
	for object := range r.reach(roots) {
		o := &r.Objects[object]
		outside = outside || object == Outside || o.Escape&Exported != 0
		terminal = terminal || r.IsOutputPort(object)
		for _, owner := range owners {
			if object >= firstSite {
				r.entries.Add(object, owner)
			}
		}
	}
	for _, id := range sites {
		if terminal && r.Is(id, Unknown) && r.IsActive(id) {
			r.Traits[id] |= Prints
		}
		if outside {
			r.join(&r.Groups[Outsiders], id)
		}
	}
}

func including(groups []GroupID, g GroupID) []GroupID {
	if slices.Contains(groups, g) {
		return groups
	}
	return append(groups, g)
}

// reachFromDeclared makes a further group of the calls that are declared to change
// some operands, so that their other operands are not taken to change.
func (r *reacher) reachFromDeclared(sites []flat.ExprID) {
	var changers []flat.ExprID
	var roots, aliases []*inclusion.Set
	shares := false
	for _, id := range sites {
		if !r.isDeclaredMutator(id) {
			aliases = r.appendTaken(aliases, id)
			continue
		}
		changers, shares = append(changers, id), shares || r.Is(id, Shares)
		for _, operand := range r.Program.Operands(id) {
			if r.Program.Exprs[operand].Flags&flat.Subject != 0 {
				roots = append(roots, r.Values(operand))
			}
		}
	}
	if len(changers) == 0 {
		return
	}
	if shares {
		roots = append(roots, aliases...)
	}
	g := GroupID(len(r.Groups))
	r.Groups = append(r.Groups, Group{Mutators: changers})
	for object := range r.reach(roots) {
		if object == Outside || r.Objects[object].Escape&Exported != 0 {
			r.Groups[Outsiders].Mutators, changers = append(r.Groups[Outsiders].Mutators, changers...), nil
		}
		if object >= firstSite {
			r.entries.Add(object, g)
		}
	}
}

func (f *Facts) isDeclaredMutator(id flat.ExprID) bool {
	return f.hinted(id, ir.Declared) && f.hinted(id, ir.Mutates)
}

func (r *reacher) appendTaken(sets []*inclusion.Set, id flat.ExprID) []*inclusion.Set {
	for _, operand := range r.taken(id) {
		sets = append(sets, r.Values(operand))
	}
	return sets
}

// reach lists, once each, the objects that are in some sets or inside those.
func (r *reacher) reach(work []*inclusion.Set) iter.Seq[inclusion.Object] {
	return func(yield func(inclusion.Object) bool) {
		seenSets, seen := map[*inclusion.Set]bool{}, map[inclusion.Object]bool{}
		for len(work) > 0 {
			set := work[len(work)-1]
			if work = work[:len(work)-1]; seenSets[set] {
				continue
			}
			seenSets[set], r.work = true, r.work-set.Len()
			for object := range set.All() {
				if seen[object] {
					continue
				}
				if seen[object] = true; !yield(object) {
					return
				}
				work = slices.AppendSeq(work, r.insides(object))
			}
		}
	}
}

// reachFromEveryone gives Everyone each escaped object that no group accounts for.
func (r *reacher) reachFromEveryone(accesses []flat.ExprID) {
	everyone := &r.Groups[Everyone]
	for _, id := range slices.Concat(r.UnknownCode, accesses) {
		if r.join(everyone, id); r.isDeclaredMutator(id) {
			everyone.Mutators = append(everyone.Mutators, id)
		}
		if r.Is(id, Roams|Ambient) {
			r.join(&r.Groups[Roamers], id)
		}
	}
	if len(r.groups) == 0 {
		r.Groups[Outsiders] = *everyone
	}
	reached := make([]bool, len(r.Objects))
	for _, entry := range r.entries {
		reached[entry.Key] = true
	}
	for object := firstSite; int(object) < len(r.Objects); object++ {
		if !reached[object] && r.Objects[object].Escape&(Given|Buried) != 0 {
			r.entries.Add(object, Everyone)
		}
	}
	r.Reachers = r.entries.Index(len(r.Objects))
	for _, entry := range r.entries {
		if r.Objects[entry.Key].Kinds != ir.Procedure {
			continue
		}
		for _, g := range append([]GroupID{entry.Item}, r.Groups[entry.Item].Wider...) {
			r.Groups[g].Procedures = append(r.Groups[g].Procedures, entry.Key)
		}
	}
}

// Compared lists the closures that may be told apart by identity in the
// expressions that pass a test.
func (f *Facts) Compared(test func(flat.ExprID) bool) (closures []flat.ClosureID) {
	r := reacher{Facts: f}
	var shallow, deep []*inclusion.Set
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		switch e := &f.Program.Exprs[id]; {
		case e.Op != flat.Prim && !f.Is(id, Unknown) || !test(id):
		case e.Op != flat.Prim || e.Flags&flat.Deep != 0:
			deep = r.appendTaken(deep, id)
		case len(f.Program.Operands(id)) > 1:
			shallow = r.appendTaken(shallow, id)
		}
	}
	for _, objects := range []iter.Seq[inclusion.Object]{inclusion.Members(slices.Values(shallow)), r.reach(deep)} {
		for object := range objects {
			if closure := f.Objects[object].Closure; closure != flat.None {
				closures = append(closures, closure)
			}
		}
	}
	return closures
}
