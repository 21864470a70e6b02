package demand

import (
	"slices"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// libraryUse finds what the library's functions can do without. They hold no target
// and no unit, so most need neither layer: their summaries say it all.
//
// Both lists are filed by function, where TopLevel stands for all that is outside
// the library.
type libraryUse struct {
	// entrances lists the library's states that an up layer sends demand to, and
	// exits the library's functions whose down layers send demand to a function.
	entrances digraph.Entries[state]
	exits     digraph.Entries[flat.FuncID]
}

// modelOf is a state's function if that is the library's, and otherwise TopLevel.
func (q *equations) modelOf(s state) flat.FuncID {
	if !s.isShared() && q.program.Funcs[s.function()].Library {
		return s.function()
	}
	return flat.TopLevel
}

// noteLibraryUse records a rule that leaves its function or its layer.
func (q *equations) noteLibraryUse(from, to state, r route) {
	source, target := q.modelOf(from), q.modelOf(to)
	if source != flat.TopLevel && r != climbing {
		if r == down {
			q.library.exits.Add(target, source)
		} else {
			q.library.exits.Add(flat.TopLevel, source)
		}
	}
	if target != flat.TopLevel && r != down {
		if r == climbing {
			q.library.entrances.Add(source, to)
		} else {
			q.library.entrances.Add(flat.TopLevel, to)
		}
	}
}

// entrances says where demand can enter each function.
func (q *equations) entrances() []entrances {
	count := len(q.program.Funcs)
	exits, entered := q.library.exits.Index(count), q.enteredStates()
	useful := digraph.Reachable(&exits, flat.TopLevel)
	all := make([]entrances, count)
	for function := range flat.FuncID(count) {
		if q.program.Funcs[function].Library {
			slices.Sort(entered.Of(function))
			all[function] = entrances{up: slices.Compact(entered.Of(function)), down: useful[function]}
		} else {
			all[function] = entrances{anywhereUp: true, down: function != flat.TopLevel}
		}
	}
	return all
}

// enteredStates lists the states at which demand can enter each library function's up layer.
func (q *equations) enteredStates() digraph.Index[int32] {
	count := len(q.program.Funcs)
	leaving, climbed := q.library.entrances.Index(count), make([]bool, count)
	entered := make(digraph.Entries[int32], 0, leaving.Items())
	for work := []flat.FuncID{flat.TopLevel}; len(work) > 0; work = work[1:] {
		for _, to := range leaving.Of(work[0]) {
			if entered.Add(to.function(), to.index); !climbed[to.function()] {
				climbed[to.function()], work = true, append(work, to.function())
			}
		}
	}
	return entered.Index(count)
}
