package automata

// A Level is how much is demanded of a state, leaving the criterion aside. Pushes
// have been cancelled against their pops, so only the highest level can pop.
type Level uint8

// The levels, in order.
const (
	Unreached Level = iota
	SomePath
	// EveryPath is all the paths that have no hidden selector.
	EveryPath
	// Gated is no state's level: it says that an edge is a gate. It is the highest,
	// so that one comparison finds all the edges that need a second look.
	Gated
)

// A Passing gives the level that each edge passes on from a state. This is the one
// statement of what an edge means: picks, forward slices, chains and the index all read
// it. It is a table because the kinds of edge come in no order that a processor can predict.
type Passing [2 << kindBits]Level

// Through looks at a label's kind, and at the bit that hides a selector.
func (p *Passing) Through(label Label) Level { return p[label&Label(len(p)-1)] }

// PassingFrom is the passing from a level at which a state can be reached.
func PassingFrom(level Level) *Passing { return &passings[level] }

// leastToPass is the least level from which an edge that is no gate passes on a wanted one,
// or Unreached if there is none.
func leastToPass(label Label, wanted Level) Level {
	for from := SomePath; from <= EveryPath; from++ {
		if passed := passings[from].Through(label); passed >= wanted && passed != Gated {
			return from
		}
	}
	return Unreached
}

var passings = func() (tables [Gated]Passing) {
	for from := SomePath; from <= EveryPath; from++ {
		for label := range Label(len(Passing{})) {
			switch to := &tables[from][label]; label.kind() {
			case Epsilon:
				*to = from
			case Clear, push:
				*to = SomePath
			case All:
				*to = EveryPath
			case gate:
				*to = Gated
			case pop:
				if from == EveryPath && label.PopsVisible() {
					*to = EveryPath
				}
			}
		}
	}
	return tables
}()
