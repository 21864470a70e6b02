package automata

// A level is how much is demanded of a state, leaving the criterion aside. Pushes
// have been cancelled against their pops, so only the highest level can pop.
type level uint8

const (
	unreached level = iota
	somePath
	// everyPath is all the paths that have no hidden selector.
	everyPath
	// gated is no state's level: it says that an edge is a gate. It is the highest,
	// so that one comparison finds all the edges that need a second look.
	gated
)

// A passing gives the level that each edge passes on from a state. It is a table
// because the kinds of edge come in no order that a processor can predict.
type passing [2 << kindBits]level

// through looks at a label's kind, and at the bit that hides a selector.
func (p *passing) through(label Label) level { return p[label&Label(len(p)-1)] }

// passings has the passing from each level at which a state can be reached.
var passings = func() (tables [gated]passing) {
	for from := somePath; from <= everyPath; from++ {
		for label := range Label(len(passing{})) {
			switch to := &tables[from][label]; label.kind() {
			case Epsilon:
				*to = from
			case Clear, push:
				*to = somePath
			case All:
				*to = everyPath
			case gate:
				*to = gated
			case pop:
				if from == everyPath && label.popsVisible() {
					*to = everyPath
				}
			}
		}
	}
	return tables
}()

func (l Label) popsVisible() bool { return l.kind() == pop && !l.selector().hidden() }
