package rule

import (
	"slices"

	"schemeslice/analysis/internal/demand/memo"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// A Signature says where demand enters and leaves a function's states.
type Signature struct {
	// The parameters follow the run state, and the free variables end at Failure.
	Parameters, Captures, Failure, Body, States int32
}

// An Entry is a way in which demand enters a function.
type Entry = int32

const (
	// ForValue is a demand on the function's result.
	ForValue Entry = iota
	// ForRun asks only that it ends as it did: it needs the function's jumps.
	ForRun
	// ForFailure asks whether it raises, with a demand on what is raised.
	ForFailure
	// Entries counts them.
	Entries
)

// Entry is the index of the state at which demand enters.
func (s *Signature) Entry(e Entry) int32 { return [Entries]int32{s.Body, 0, s.Failure}[e] }

// A PathEdge (the term of Reps, Horwitz and Sagiv) names the language from one entry
// of a function to one of its states. If that is a parameter, it is the paper's summary DS.
type PathEdge = int32

// PathEdgeAt is the path edge from an entry to a state.
func PathEdgeAt(index int32, e Entry) PathEdge { return index*Entries + e }

// SummaryPathEdges bounds the path edges of the parameters and free variables.
func (s *Signature) SummaryPathEdges() PathEdge { return PathEdgeAt(s.Failure, 0) }

// A Template is the rules of a function, with a blank for all that they name
// outside it.
type Template struct {
	Signature
	// Serial differs for each template that one Templates has made.
	Serial int32
	Rules  []Rule
	// Leaving and Entering index the rules by From and by To; the ports come last.
	Leaving, Entering digraph.Index[int32]
}

// An Instance fills in the blanks of a template.
type Instance struct {
	*Template
	Ports []Port
	Steps []Step
}

// A Step says which summary stands in for a call.
type Step struct {
	Function flat.FuncID
	PathEdge PathEdge
}

// Templates interns templates.
type Templates struct {
	memo.Table[Template]
	// key is a buffer that each call of Intern reuses.
	key memo.Key
}

// Intern gives the one template with these rules.
func (ts *Templates) Intern(s Signature, rules []Rule) *Template {
	const ruleBytes = 16
	k := &ts.key
	*k = slices.Grow((*k)[:0], ruleBytes*(len(rules)+2))
	k.Add(s.Parameters, s.Captures, s.Failure, s.Body, s.States)
	for _, r := range rules {
		k.Add(r.From, r.To, int32(r.Label), memo.Flag(r.Summarised)<<24|int32(r.Reason)<<16|int32(r.Route)<<8|int32(r.Destination))
	}
	t := ts.Get(*k)
	if t == nil {
		t = ts.Put(*k, &Template{Signature: s, Serial: int32(ts.Misses())})
		t.setRules(slices.Clone(rules))
	}
	return t
}

func (t *Template) setRules(rules []Rule) {
	t.Rules = rules
	t.Leaving = digraph.Positions(rules, int(t.States), func(r *Rule) int32 { return r.From })
	t.Entering = digraph.Positions(rules, int(t.States)+1, func(r *Rule) int32 {
		if r.Destination != OwnState {
			return t.States
		}
		return r.To
	})
}
