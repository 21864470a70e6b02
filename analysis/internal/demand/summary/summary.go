package summary

import (
	"context"
	"iter"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// exactPositions is how many positions of a list the refinement tells apart.
const exactPositions = 4

// maxSummaryStates bounds a summary, which is copied to every call. It leaves
// room for a list walker with exactPositions exact positions.
const maxSummaryStates = 24

// A Summary is what a function asks of one input.
type Summary struct {
	// Language is a subset of plain, which is as Mohri-Nederhof gives it.
	Language, plain automata.Language
	use             use
}

// Spell adds to a key all that a summary says.
func (s Summary) Spell(k *memo.Key) { k.Add(int32(s.Language), int32(s.plain), int32(s.use)) }

// Summaries holds those that some call uses. They are worked out callees first,
// for one group of mutually recursive functions at a time.
type Summaries struct {
	instances []rule.Instance
	work      *Solver
	// first gives the place of each function's path edges in values and used.
	first  []int32
	values []Summary
	used   []bool
	// group gives each function's group, and position its place in that.
	group, position []int32
	// Merged reports that some system was too large to solve member by member.
	Merged bool
}

// groupSummaries lists the used summaries of a group's functions, in order.
type groupSummaries struct {
	values []Summary
	merged bool
}

// groupsPerCheck spaces the checks for cancellation about a millisecond apart.
const groupsPerCheck = 64

// Summarise gives the summaries that the steps of these functions name.
func (work *Solver) Summarise(ctx context.Context, instances []rule.Instance) (*Summaries, error) {
	s := &Summaries{instances: instances, work: work, first: make([]int32, len(instances)+1), position: make([]int32, len(instances))}
	for function := range instances {
		s.first[function+1] = s.first[function] + instances[function].SummaryPathEdges()
	}
	s.values, s.used = make([]Summary, s.first[len(instances)]), make([]bool, s.first[len(instances)])
	groups := s.findGroups()
	var k memo.Key
	for group := range int32(groups.Keys()) {
		if group%groupsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		members := groups.Of(group)
		if k = k[:0]; !s.describe(members, &k) {
			continue
		}
		solved := work.groups.Get(k)
		if solved == nil {
			var err error
			if solved, err = s.solve(ctx, members); err != nil {
				return nil, err
			}
			work.groups.Put(k, solved)
		}
		s.record(members, solved)
	}
	return s, nil
}

// Of is the summary that a step names.
func (s *Summaries) Of(name rule.Step) Summary { return s.values[s.first[name.Function]+name.PathEdge] }

// Used names the summaries that some call uses.
func (s *Summaries) Used() iter.Seq[rule.Step] {
	return func(yield func(rule.Step) bool) {
		for function := range flat.FuncID(len(s.instances)) {
			for pathEdge, used := range s.usedPathEdges(function) {
				if used && !yield(rule.Step{Function: function, PathEdge: rule.PathEdge(pathEdge)}) {
					return
				}
			}
		}
	}
}

// usedPathEdges says which of a function's path edges some call uses.
func (s *Summaries) usedPathEdges(function flat.FuncID) []bool {
	return s.used[s.first[function]:s.first[function+1]]
}

func (s *Summaries) findGroups() digraph.Index[flat.FuncID] {
	callees := digraph.NewIndex[flat.FuncID](len(s.instances), len(s.instances))
	for function := range s.instances {
		last := flat.FuncID(flat.None)
		for _, step := range s.instances[function].Steps {
			if s.usedPathEdges(step.Function)[step.PathEdge] = true; step.Function != last {
				last = step.Function
				callees.Add(last)
			}
		}
		callees.NextKey()
	}
	var count int
	s.group, count = digraph.Components(&callees)
	return digraph.Members(s.group, count)
}

// describe spells out all that a group's summaries depend on, and reports whether
// any is used.
func (s *Summaries) describe(members []flat.FuncID, k *memo.Key) (anyUsed bool) {
	for i, function := range members {
		s.position[function] = int32(i)
	}
	for _, function := range members {
		k.Add(s.instances[function].Serial)
		for pathEdge, used := range s.usedPathEdges(function) {
			if used {
				k.Add(int32(pathEdge))
				anyUsed = true
			}
		}
		k.Add(none)
		for _, step := range s.instances[function].Steps {
			if s.group[step.Function] == s.group[function] {
				k.Add(^s.position[step.Function], step.PathEdge)
			} else {
				s.Of(step).Spell(k)
			}
		}
	}
	return anyUsed
}

func (s *Summaries) record(members []flat.FuncID, solved *groupSummaries) {
	s.Merged = s.Merged || solved.merged
	values := solved.values
	for _, function := range members {
		for pathEdge, used := range s.usedPathEdges(function) {
			if used {
				s.values[s.first[function]+int32(pathEdge)], values = values[0], values[1:]
			}
		}
	}
}

func (s *Summaries) solve(ctx context.Context, members []flat.FuncID) (*groupSummaries, error) {
	g := s.groupGrammar(members)
	values, merged, err := g.solve(ctx, s.work)
	if err != nil {
		return nil, err
	}
	solved := &groupSummaries{values: make([]Summary, len(g.wanted)), merged: merged}
	for i, n := range g.wanted {
		if n != none {
			solved.values[i] = values[n]
		}
	}
	s.findUses(members, solved.values)
	return solved, nil
}
