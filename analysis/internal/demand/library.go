package demand

import (
	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
)

// libraryUse finds the layers that the library's functions can do without. They
// hold no target and no unit, so most need neither: their summaries say it all.
//
// Each list has the edges of a graph of functions, in which TopLevel stands for
// all that is outside the library.
type libraryUse struct {
	// entrances leads from an up layer to those that it sends demand to, and exits
	// from anything to the down layers that send demand to it.
	entrances, exits digraph.Entries[flat.FuncID]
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
			q.library.entrances.Add(source, target)
		} else {
			q.library.entrances.Add(flat.TopLevel, target)
		}
	}
}

// neededLayers says which layers each function needs.
func (q *equations) neededLayers() []layers {
	count := len(q.program.Funcs)
	entrances, exits := q.library.entrances.Index(count), q.library.exits.Index(count)
	entered, useful := digraph.Reachable(&entrances, flat.TopLevel), digraph.Reachable(&exits, flat.TopLevel)
	needed := make([]layers, count)
	for function, f := range q.program.Funcs {
		needed[function] = layers{up: !f.Library || entered[function], down: !f.Library || useful[function]}
	}
	needed[flat.TopLevel].down = false
	return needed
}
