package flow

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// A sharing graph follows the values that other code makes, which the solver knows
// only as Foreign and Outside, from where they enter the program to the unknown
// code that is handed them. Its first vertices are the expressions, and the next
// the variables.
type sharing struct {
	*Facts
	vertices int32
	edges    digraph.Entries[int32]
	// sites gives the vertex for all that an unknown expression or an access takes in.
	sites map[flat.ExprID]int32
	// origins are where values enter.
	origins []int32
	aspects map[aspectOf]int32
	// pending lists the aspects whose edges are still to be added.
	pending []aspectOf
	fans    [aspectCount]inclusion.Fan[int32]
	// writes leads to what objects hold.
	writes inclusion.Fan[int32]
	// inward marks the vertices through which unknown code puts values into objects.
	inward map[int32]bool
}

// An aspect is one of the vertices of an object.
type aspect uint8

const (
	// holds is what is in its fields, and contains what is anywhere inside it.
	holds aspect = iota
	contains
	// called is what unknown code passes to the procedures in it, and stored what
	// unknown code writes into it.
	called
	stored
	aspectCount
)

type aspectOf struct {
	object inclusion.Object
	aspect aspect
}

func newSharing(f *Facts, accesses []flat.ExprID) *sharing {
	p := f.Program
	s := &sharing{
		Facts: f, vertices: int32(len(p.Exprs)+len(p.Vars)) + 1,
		sites: map[flat.ExprID]int32{}, aspects: map[aspectOf]int32{}, inward: map[int32]bool{},
	}
	s.writes = s.newFan(holds, s.edges.Add)
	for a := range aspectCount {
		link := s.edges.Add
		if a <= contains {
			link = func(to, from int32) { s.edges.Add(from, to) }
		}
		s.fans[a] = s.newFan(a, link)
	}
	for id := range flat.ExprID(len(p.Exprs)) {
		s.addExpression(id)
	}
	for _, id := range f.UnknownCode {
		s.addUnknown(id)
	}
	for _, id := range accesses {
		s.addSite(id)
	}
	for object := range inclusion.Object(len(f.Objects)) {
		if f.Objects[object].Escape&Exported != 0 {
			s.parameters(object, func(v int32) { s.origins = append(s.origins, v) })
		}
	}
	for ; len(s.pending) > 0; s.pending = s.pending[1:] {
		s.addAspect(s.pending[0])
	}
	return s
}

func (s *sharing) newVertex() int32 {
	s.vertices++
	return s.vertices - 1
}

func (s *sharing) variable(v flat.VarID) int32 { return int32(len(s.Program.Exprs)) + v }

// raised is the vertex of all that the program raises.
func (s *sharing) raised() int32 { return s.variable(int32(len(s.Program.Vars))) }

func (s *sharing) newFan(a aspect, link func(from, to int32)) inclusion.Fan[int32] {
	return inclusion.Fan[int32]{NewVertex: s.newVertex, Link: link, LinkObject: func(from int32, object inclusion.Object) {
		if object >= firstSite && (a == holds || !s.Objects[object].Global) {
			link(from, s.aspect(object, a))
		}
	}}
}

func (s *sharing) aspect(object inclusion.Object, a aspect) int32 {
	key := aspectOf{object, a}
	vertex, made := s.aspects[key]
	if !made {
		vertex = s.newVertex()
		s.aspects[key], s.pending = vertex, append(s.pending, key)
	}
	return vertex
}

// flow adds the edges from those of some expressions that have values to follow.
func (s *sharing) flow(to int32, from ...flat.ExprID) {
	for _, id := range from {
		if HasWorld(s.Values(id)) {
			s.edges.Add(id, to)
		}
	}
}

func (s *sharing) store(object inclusion.Object, values ...flat.ExprID) {
	for _, id := range values {
		if HasWorld(s.Values(id)) {
			s.edges.Add(id, s.aspect(object, holds))
		}
	}
}

func (s *sharing) addExpression(id flat.ExprID) {
	switch e, operands := &s.Program.Exprs[id], s.Program.Operands(id); e.Op {
	case flat.Ref:
		if HasWorld(s.Values(id)) {
			s.edges.Add(s.variable(e.Arg), id)
		}
	case flat.If:
		s.flow(id, operands[1:]...)
	case flat.Either, flat.Try, flat.NonPair, flat.CallCC:
		s.flow(id, operands...)
	case flat.Seq:
		s.flow(id, operands[max(len(operands)-1, 0):]...)
	case flat.Define, flat.Set:
		s.flow(s.variable(e.Arg), operands[0])
	case flat.Make:
		s.store(s.allocated[id], operands...)
	case flat.Receive:
		s.store(s.allocated[id], operands[0])
		fallthrough
	case flat.Get:
		if s.flow(id, operands[0]); HasWorld(s.Values(id)) {
			s.fans[holds].LinkSet(id, s.Values(operands[0]))
		}
	case flat.Put:
		if HasWorld(s.Values(operands[1])) {
			s.writes.LinkSet(operands[1], s.Values(operands[0]))
		}
	case flat.Raise:
		s.flow(s.raised(), operands[0])
	case flat.Caught:
		s.edges.Add(s.raised(), id)
	case flat.Continuation:
		for _, throw := range s.Throws.Of(s.allocated[id]) {
			s.flow(s.Receiver(s.allocated[id]), s.Program.Operands(throw)[1:]...)
		}
	case flat.Call:
		for _, callee := range s.Callees.Of(id) {
			s.addCall(id, callee)
		}
	}
}

func (s *sharing) addCall(call flat.ExprID, callee flat.FuncID) {
	f := &s.Program.Funcs[callee]
	_, fixed, spread := s.Program.Arguments(call)
	s.flow(call, f.Body)
	for i, argument := range fixed {
		if i < int(f.Arity) {
			s.flow(s.variable(f.Params+int32(i)), argument)
		} else {
			s.store(s.rests[callee], argument)
		}
	}
	if spread == flat.None {
		return
	}
	for v := f.Params + min(int32(len(fixed)), f.Arity); v < f.Params+f.Arity || v == f.Rest; v++ {
		if HasWorld(s.VariableValues(v)) {
			s.give(s.variable(v), spread)
		}
	}
}

// give leads from all that is in a value to a vertex.
func (s *sharing) give(to int32, value flat.ExprID) {
	s.flow(to, value)
	s.fans[contains].LinkSet(to, s.Values(value))
}

func (s *sharing) addSite(id flat.ExprID) int32 {
	site := s.newVertex()
	s.sites[id] = site
	for _, operand := range s.taken(id) {
		s.give(site, operand)
	}
	return site
}

func (s *sharing) addUnknown(id flat.ExprID) {
	site, in := s.addSite(id), s.newVertex()
	s.origins = append(s.origins, id, in)
	s.inward[in] = true
	s.edges.Add(site, id)
	s.edges.Add(site, in)
	for _, operand := range s.Program.Operands(id) {
		s.fans[called].LinkSet(in, s.Values(operand))
		if s.Is(id, Mutates) || s.hinted(id, ir.Mutates) && s.Program.Exprs[operand].Flags&flat.Subject != 0 {
			s.fans[stored].LinkSet(in, s.Values(operand))
		}
	}
	for _, v := range s.MayAssign(id) {
		s.edges.Add(in, s.variable(v))
	}
}

// parameters visits the vertices that take the arguments of an object, if it is a procedure.
func (s *sharing) parameters(object inclusion.Object, visit func(vertex int32)) {
	for function := range s.functionsOf(object) {
		f := &s.Program.Funcs[function]
		for i := range f.Arity {
			visit(s.variable(f.Params + i))
		}
		if f.Rest != flat.None {
			visit(s.aspect(s.rests[function], holds))
		}
	}
}

func (s *sharing) addAspect(of aspectOf) {
	vertex, o := s.aspects[of], &s.Objects[of.object]
	switch of.aspect {
	case holds:
		return
	case contains:
		s.edges.Add(s.aspect(of.object, holds), vertex)
		for function := range s.functionsOf(of.object) {
			s.flow(vertex, s.Program.Funcs[function].Body)
		}
	case called:
		if s.parameters(of.object, func(v int32) { s.edges.Add(vertex, v) }); o.Kinds == ir.Procedure && o.Closure == flat.None {
			s.edges.Add(vertex, s.Receiver(of.object))
		}
	default:
		s.edges.Add(vertex, s.aspect(of.object, holds))
	}
	for inside := range s.insides(of.object) {
		s.fans[of.aspect].LinkSet(vertex, inside)
	}
}

// search marks the vertices that some lead to, without going through those barred.
func search(graph *digraph.Index[int32], from []int32, barred map[int32]bool) []bool {
	reached := make([]bool, graph.Keys())
	for work := append([]int32(nil), from...); len(work) > 0; {
		vertex := work[len(work)-1]
		work = work[:len(work)-1]
		for _, next := range graph.Of(vertex) {
			if !reached[next] && !barred[next] {
				reached[next], work = true, append(work, next)
			}
		}
	}
	return reached
}

// components numbers the vertices so that two sites have the same number if a
// chain of shared values joins them. Only the edges on a path from an origin to a
// site count: two values that merely meet in a variable share nothing.
func (s *sharing) components(graph *digraph.Index[int32]) (component []int32, fed []bool) {
	fed = search(graph, s.origins, nil)
	live := append([]bool(nil), fed...)
	for _, origin := range s.origins {
		live[origin] = true
	}
	reversed := make(digraph.Entries[int32], 0, len(s.edges))
	for _, edge := range s.edges {
		if live[edge.Key] {
			reversed.Add(edge.Item, edge.Key)
		}
	}
	sites := make([]int32, 0, len(s.sites))
	for _, site := range s.sites {
		sites = append(sites, site)
	}
	backward := reversed.Index(int(s.vertices))
	feeding := search(&backward, sites, nil)
	for _, site := range sites {
		feeding[site] = true
	}
	var joined digraph.Entries[int32]
	for _, edge := range s.edges {
		if (live[edge.Key] || s.isSiteEdge(edge)) && feeding[edge.Item] {
			joined.Add(edge.Key, edge.Item)
			joined.Add(edge.Item, edge.Key)
		}
	}
	undirected := joined.Index(int(s.vertices))
	component, _ = digraph.Components(&undirected)
	return component, fed
}

// isSiteEdge reports whether an edge leads from unknown code to what it makes.
func (s *sharing) isSiteEdge(edge digraph.Entry[int32]) bool {
	site, isSite := s.sites[edge.Item]
	return isSite && site == edge.Key || s.inward[edge.Item]
}

// inherit gives unknown code the traits of the procedures that it may be handed.
func (s *sharing) inherit(graph *digraph.Index[int32]) {
	var mutators, jumps, callers []int32
	for _, id := range s.UnknownCode {
		if s.hinted(id, ir.Defers) && (s.hinted(id, ir.Mutates) || s.Program.Exprs[id].Flags&flat.Effectful != 0) {
			mutators = append(mutators, id)
		}
		if s.hinted(id, ir.Jumps) && !s.hinted(id, ir.Pervasive) {
			jumps = append(jumps, s.sites[id])
		}
		// A set! inside the form may store what the form itself passes in.
		for _, operand := range s.Program.Operands(id) {
			if e := &s.Program.Exprs[operand]; e.Op == flat.Ref && e.Flags&flat.Assigned != 0 && s.hinted(id, ir.Defers) {
				callers = append(callers, s.variable(e.Arg))
			}
		}
	}
	for key, vertex := range s.aspects {
		if key.aspect == called {
			callers = append(callers, vertex)
		}
	}
	mutating, jumping := search(graph, mutators, s.inward), search(graph, jumps, nil)
	for _, id := range mutators {
		mutating[id] = true
	}
	// What comes out of unknown code again is that code's own.
	sites := make(map[int32]bool, len(s.sites))
	for _, site := range s.sites {
		sites[site] = true
	}
	passed := search(graph, callers, sites)
	for _, id := range s.UnknownCode {
		vertex := s.sites[id]
		if s.Program.Exprs[id].Op == flat.Call {
			if vertex = s.Program.Operands(id)[0]; passed[vertex] {
				s.Traits[id] |= passedIn
			}
		}
		if mutating[vertex] && s.IsActive(id) {
			s.Traits[id] |= Mutates
		}
		if jumping[vertex] && s.Program.Exprs[id].Op == flat.Call {
			s.Traits[id] |= leaves
		}
	}
}
