package flow

import (
	"iter"
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
)

// A Group is unknown code that shares objects which the program did not make. In
//
//	(define a (make-q)) (enq! a x) (q-front a)
//	(define b (make-q)) (enq! b y)
//
// each line is a group. Any member may change the group's own objects, and get at
// all that another member was given: q-front reaches x, and nothing reaches both x
// and y. So dependence among unknown code follows the objects, and stays in a group.
type Group struct {
	// Members are all its unknown code, and Ports the writes to its ports, which may
	// run code that a member was given.
	Members, Ports []flat.ExprID
	// Mutators may change the objects that it reaches.
	Mutators []flat.ExprID
	// Procedures are those that it may call.
	Procedures []inclusion.Object
	// Wider lists the unions whose members may also run the code that it holds.
	Wider []GroupID
}

// A GroupID indexes Facts.Groups.
type GroupID = int32

// Three groups are unions of the others.
const (
	// Everyone has all unknown code. It is the only group in the worst case.
	Everyone GroupID = iota
	// Outsiders has the groups that reach what a caller outside the file can.
	Outsiders
	// Roamers has the code that Roams or is Ambient, and so may find what is stored.
	Roamers
	firstGroup
)

// reachWork, for each expression of the program, bounds the objects that all groups
// together may reach. Real programs need under a tenth of it.
const reachWork = 64

// GroupOf is the group of unknown code, or of an access to what it made.
func (f *Facts) GroupOf(id flat.ExprID) GroupID { return f.groups[id] }

// CallsThrough lists the groups whose Procedures unknown code may call.
func (f *Facts) CallsThrough(id flat.ExprID) []GroupID {
	groups := []GroupID{f.GroupOf(id), Everyone, Outsiders}
	if f.Is(id, Roams|Ambient) {
		groups = append(groups, Roamers)
	}
	return groups
}

func (f *Facts) functionsOf(object inclusion.Object) iter.Seq[flat.FuncID] {
	return func(yield func(flat.FuncID) bool) {
		if id := f.Objects[object].Closure; id != flat.None {
			closure := f.Program.Closures[id]
			for i := range closure.Count {
				if !yield(closure.First + i) {
					return
				}
			}
		}
	}
}

// insides lists what other code can get out of an object: its parts or its results.
func (f *Facts) insides(object inclusion.Object) iter.Seq[*inclusion.Set] {
	return func(yield func(*inclusion.Set) bool) {
		for function := range f.functionsOf(object) {
			if !yield(f.Values(f.Program.Funcs[function].Body)) {
				return
			}
		}
		for _, part := range f.Parts(object) {
			if f.Objects[object].Global || !yield(part) {
				return
			}
		}
	}
}

// taken lists the operands that unknown code, or an access, brings together.
func (f *Facts) taken(id flat.ExprID) []flat.ExprID {
	e, operands := &f.Program.Exprs[id], f.Program.Operands(id)
	switch {
	case e.Op == flat.Put && !f.Program.Hidden(flat.Selector(e.Arg)):
		return operands[:2]
	case e.Op == flat.Put || e.Op == flat.Get:
		return operands[:1]
	}
	return operands
}

// worldAccesses lists the writes to objects of other code, and the reads of its ports.
func (f *Facts) worldAccesses() (accesses []flat.ExprID) {
	for id := range flat.ExprID(len(f.Program.Exprs)) {
		e := &f.Program.Exprs[id]
		if (e.Op == flat.Put || e.Op == flat.Get && f.Program.Hidden(flat.Selector(e.Arg))) && HasWorld(f.Values(f.Program.Operands(id)[0])) {
			accesses = append(accesses, id)
		}
	}
	return accesses
}

// findGroups sorts the unknown code into groups, and finds its effects and its reach.
func (f *Facts) findGroups(raised *inclusion.Set) {
	f.Groups, f.groups = make([]Group, firstGroup), map[flat.ExprID]GroupID{}
	r := reacher{Facts: f, raised: raised, work: reachWork * len(f.Program.Exprs)}
	if len(f.UnknownCode) == 0 {
		f.Reachers = r.entries.Index(len(f.Objects))
		return
	}
	accesses := f.worldAccesses()
	if f.Program.Worst || f.Limited {
		f.shareAll()
	} else {
		f.partition(accesses)
	}
	f.placeEffects()
	if !r.reachFromGroups(accesses) {
		f.Groups, f.groups, r.entries, f.Limited = make([]Group, firstGroup), map[flat.ExprID]GroupID{}, nil, true
	}
	r.reachFromEveryone(accesses)
}

// shareAll leaves all unknown code in one group.
func (f *Facts) shareAll() {
	for _, id := range f.UnknownCode {
		if f.Program.Worst || slices.ContainsFunc(f.Program.Operands(id), func(operand flat.ExprID) bool { return HasWorld(f.Values(operand)) }) {
			f.Traits[id] |= Shares | passedIn
		}
	}
}

func (f *Facts) partition(accesses []flat.ExprID) {
	s := newSharing(f, accesses)
	graph := s.edges.Index(int(s.vertices))
	component, fed := s.components(&graph)
	s.inherit(&graph)
	numbers := map[int32]GroupID{}
	for _, id := range slices.Concat(f.UnknownCode, accesses) {
		site := s.sites[id]
		if numbers[component[site]] == Everyone {
			numbers[component[site]], f.Groups = GroupID(len(f.Groups)), append(f.Groups, Group{})
		}
		if f.groups[id] = numbers[component[site]]; fed[site] {
			f.Traits[id] |= Shares
		}
	}
}

// join adds unknown code, or an access, to a group.
func (f *Facts) join(g *Group, id flat.ExprID) {
	switch e := &f.Program.Exprs[id]; {
	case f.Is(id, Unknown):
		if g.Members = append(g.Members, id); f.Is(id, Mutates) {
			g.Mutators = append(g.Mutators, id)
		}
	case e.Op == flat.Put && f.Program.Hidden(flat.Selector(e.Arg)) && f.Values(f.Program.Operands(id)[0]).Has(Foreign):
		g.Ports = append(g.Ports, id)
	}
}
