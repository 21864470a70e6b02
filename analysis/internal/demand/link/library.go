package link

import (
	"slices"

	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// A LibraryUse finds what the library's functions can do without. They hold no
// target and no unit, so most need neither layer: their summaries say it all.
//
// Both lists are filed by function, where TopLevel stands for all that is outside
// the library.
type LibraryUse struct {
	// entrances lists the library's states that an up layer sends demand to, and
	// exits the library's functions whose down layers send demand to a function.
	entrances digraph.Entries[entrance]
	exits     digraph.Entries[flat.FuncID]
}

type entrance struct {
	function flat.FuncID
	index    int32
}

// Note records a rule that leaves its function or its layer, for a state of target.
// Source and target are TopLevel unless they are the library's.
func (u *LibraryUse) Note(source, target flat.FuncID, index int32, r rule.Route) {
	if source != flat.TopLevel && r != rule.Climbing {
		if r == rule.Down {
			u.exits.Add(target, source)
		} else {
			u.exits.Add(flat.TopLevel, source)
		}
	}
	if target != flat.TopLevel && r != rule.Down {
		if r != rule.Climbing {
			source = flat.TopLevel
		}
		u.entrances.Add(source, entrance{target, index})
	}
}

// entrancesOf says where demand can enter each function.
func (u *LibraryUse) entrancesOf(funcs []flat.Func) []entrances {
	exits, entered := u.exits.Index(len(funcs)), u.enteredStates(len(funcs))
	useful := digraph.Reachable(&exits, flat.TopLevel)
	all := make([]entrances, len(funcs))
	for function := range flat.FuncID(len(funcs)) {
		if funcs[function].Library {
			slices.Sort(entered.Of(function))
			all[function] = entrances{up: slices.Compact(entered.Of(function)), down: useful[function]}
		} else {
			all[function] = entrances{anywhereUp: true, down: function != flat.TopLevel}
		}
	}
	return all
}

// enteredStates lists the states at which demand can enter each library function's up layer.
func (u *LibraryUse) enteredStates(count int) digraph.Index[int32] {
	leaving, climbed := u.entrances.Index(count), make([]bool, count)
	entered := make(digraph.Entries[int32], 0, leaving.Items())
	for work := []flat.FuncID{flat.TopLevel}; len(work) > 0; work = work[1:] {
		for _, to := range leaving.Of(work[0]) {
			if entered.Add(to.function, to.index); !climbed[to.function] {
				climbed[to.function], work = true, append(work, to.function)
			}
		}
	}
	return entered.Index(count)
}
