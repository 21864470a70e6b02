package demand

import (
	"slices"

	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// A route says which layers a rule joins.
type route uint8

const (
	// within stays in its layer. Only these rules are part of a summary.
	within route = iota
	down
	up
	// climbing joins up to up, and does not exist in the down layer.
	climbing
)

// A destination is the kind of state that a rule leads to.
type destination uint8

const (
	ownState destination = iota
	unitPort
	sharedPort
	functionPort
)

// A rule is one demand equation of a function.
type rule struct {
	// from is an index of the function's states, and so is to unless it numbers a port.
	from, to int32
	// label numbers a step over a call instead, if summarised is set.
	label       automata.Label
	summarised  bool
	route       route
	destination destination
}

// A signature says where demand enters and leaves a function's states.
type signature struct {
	// The parameters follow the run state, and the free variables end at failure.
	parameters, captures, failure, body, states int32
}

// A template is the rules of a function, apart from the program around it.
type template struct {
	signature
	serial int32
	rules  []rule
	// leaving and entering index the rules by from and by to; the ports come last.
	leaving, entering digraph.Index[int32]
	grammar           *localGrammar
}

// An instance fills in the blanks of a template.
type instance struct {
	*template
	ports []port
	steps []summaryName
}

// A port is a state outside a function, in one layer.
type port struct {
	owner int32
	twin  twin
}

// A summaryName says which summary stands in for a call.
type summaryName struct {
	function flat.FuncID
	slot     slot
}

// intern gives the one template with these rules.
func (w *work) intern(s signature, rules []rule, k *key) *template {
	const ruleBytes = 12
	*k = slices.Grow((*k)[:0], ruleBytes*(len(rules)+2))
	k.add(s.parameters, s.captures, s.failure, s.body, s.states)
	for _, r := range rules {
		k.add(r.from, r.to<<5|flag(r.summarised)<<4|int32(r.route)<<2|int32(r.destination), int32(r.label))
	}
	w.interning.Lock()
	t := w.templates.get(*k)
	isNew := t == nil
	if isNew {
		t = w.templates.put(*k, &template{signature: s, serial: int32(w.templates.misses)})
	}
	w.interning.Unlock()
	// No one reads a template until all batches have ended.
	if isNew {
		t.setRules(slices.Clone(rules))
	}
	return t
}

func (t *template) setRules(rules []rule) {
	t.rules = rules
	t.leaving = digraph.Positions(rules, int(t.states), func(r *rule) int32 { return r.from })
	t.entering = digraph.Positions(rules, int(t.states)+1, func(r *rule) int32 {
		if r.destination != ownState {
			return t.states
		}
		return r.to
	})
}
