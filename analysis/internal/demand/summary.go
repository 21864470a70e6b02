package demand

import (
	"context"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// exactPositions is how many positions of a list the refinement tells apart.
const exactPositions = 4

// maxSummaryStates bounds a summary, which is copied to every call. It leaves
// room for a list walker with exactPositions exact positions.
const maxSummaryStates = 24

// A summary is what a function asks of one input: plain as Mohri-Nederhof gives
// it, and refined to a subset of that.
type summary struct{ plain, refined automata.Language }

// summaries holds those that some call uses. They are worked out callees first,
// for one group of mutually recursive functions at a time.
type summaries struct {
	instances []instance
	work      *work
	// first gives the place of each function's slots in values and used.
	first  []int32
	values []summary
	used   []bool
	// group gives each function's group, and position its place in that.
	group, position []int32
	// merged reports that some system was too large to solve member by member.
	merged bool
}

// groupSummaries lists the used summaries of a group's functions, in order.
type groupSummaries struct {
	values []summary
	merged bool
}

func summarise(ctx context.Context, instances []instance, work *work) (*summaries, error) {
	s := &summaries{instances: instances, work: work, first: make([]int32, len(instances)+1), position: make([]int32, len(instances))}
	for function := range instances {
		s.first[function+1] = s.first[function] + instances[function].summarySlots()
	}
	s.values, s.used = make([]summary, s.first[len(instances)]), make([]bool, s.first[len(instances)])
	groups := s.findGroups()
	var k key
	for group := range int32(groups.Keys()) {
		if group%functionsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		members := groups.Of(group)
		if k = k[:0]; !s.describe(members, &k) {
			continue
		}
		solved := work.groups.get(k)
		if solved == nil {
			var err error
			if solved, err = s.solve(ctx, members); err != nil {
				return nil, err
			}
			work.groups.put(k, solved)
		}
		s.record(members, solved)
	}
	return s, nil
}

func (s *summaries) of(name summaryName) summary { return s.values[s.first[name.function]+name.slot] }

// usedSlots says which of a function's slots some call uses.
func (s *summaries) usedSlots(function flat.FuncID) []bool {
	return s.used[s.first[function]:s.first[function+1]]
}

func (s *summaries) findGroups() digraph.Index[flat.FuncID] {
	callees := digraph.NewIndex[flat.FuncID](len(s.instances), len(s.instances))
	for function := range s.instances {
		last := flat.FuncID(flat.None)
		for _, step := range s.instances[function].steps {
			if s.usedSlots(step.function)[step.slot] = true; step.function != last {
				last = step.function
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
func (s *summaries) describe(members []flat.FuncID, k *key) (anyUsed bool) {
	for i, function := range members {
		s.position[function] = int32(i)
	}
	for _, function := range members {
		k.add(s.instances[function].serial)
		for slot, used := range s.usedSlots(function) {
			if used {
				k.add(int32(slot))
				anyUsed = true
			}
		}
		k.add(none)
		for _, step := range s.instances[function].steps {
			if s.group[step.function] == s.group[function] {
				k.add(^s.position[step.function], step.slot)
			} else {
				k.add(int32(s.of(step).plain), int32(s.of(step).refined))
			}
		}
	}
	return anyUsed
}

func (s *summaries) record(members []flat.FuncID, solved *groupSummaries) {
	s.merged = s.merged || solved.merged
	values := solved.values
	for _, function := range members {
		for slot, used := range s.usedSlots(function) {
			if used {
				s.values[s.first[function]+int32(slot)], values = values[0], values[1:]
			}
		}
	}
}

func (s *summaries) solve(ctx context.Context, members []flat.FuncID) (*groupSummaries, error) {
	g := s.groupGrammar(members)
	values, merged, err := g.solve(ctx, s.work)
	if err != nil {
		return nil, err
	}
	solved := &groupSummaries{values: make([]summary, len(g.wanted)), merged: merged}
	for i, n := range g.wanted {
		if n != none {
			solved.values[i] = values[n]
		}
	}
	return solved, nil
}
