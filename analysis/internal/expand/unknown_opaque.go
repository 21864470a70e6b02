package expand

import (
	"schemeslice/analysis/internal/expand/naming"
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// A cause says why a form is opaque. It follows the form's name in a note.
type cause string

const (
	unknown     cause = " is not known"
	notExpanded cause = " may be a macro whose expansion is not known"
	unsupported cause = " is not understood in this shape or place"
	malformed   cause = " is malformed"
	unreadable  cause = " could not be read"
	tooLarge    cause = " expands past the limit for macros"
	tooDeep     cause = " is nested too deeply"
	notLoaded   cause = " names a file that was not read"
	loadedEarly cause = " is taken to have run before the top-level form around it"
	reflects    cause = " finds a name at run time"
)

// Remedies that several notes share.
const (
	loadPathRemedy = "Put the folder that holds it on the load path."
	dialectRemedy  = "Check that the file is read in the right dialect."
)

var remedies = map[cause]string{
	unknown:     "Put its library on the load path, choose the dialect that has it, or declare it in .schemeslice.",
	notExpanded: "Declare in .schemeslice what it does, or which known form it is like.",
	unsupported: dialectRemedy,
	malformed:   dialectRemedy,
	unreadable:  dialectRemedy,
	notLoaded:   loadPathRemedy,
}

// opaque makes the node for a form that is kept or dimmed whole.
func (x *expander) opaque(f *form, why cause) *ir.Node {
	if !x.spend(int(f.Size)) {
		return x.adopt(ir.Opaque, nil)
	}
	f.Marks |= tree.Whole
	f.PinContents()
	s := x.newGuess(f)
	s.walk(f, site{})
	if x.config.WorstCase {
		s.reachScope()
		s.node.Kids = append(s.node.Kids, x.reflect(evaluates))
	}
	s.conclude()
	n := s.node
	for _, v := range n.Vars {
		x.markAssigned(v)
	}
	for _, unit := range s.macroUnits {
		x.need(x.owner, unit)
	}
	x.spend(allocationCost * len(n.Kids))
	if n.Text = f.HeadName(); f.IsSymbol() {
		if n.Text = f.Text; why == unknown {
			n.Flags |= ir.Variable
		}
	}
	if head := x.resolveHead(f); head == nil || s.innerCalls > 0 {
		x.noteOpaque(f, n, why)
	} else if _, declared := x.declaration(head); !declared {
		x.noteOpaque(f, n, why)
	}
	return n
}

func (x *expander) noteOpaque(f *form, n *ir.Node, why cause) {
	name, assumption := n.Text, "; assumed that it uses only what it mentions, and has effects only as its name and its place suggest."
	if name == "" {
		name = "This form"
	}
	if x.config.WorstCase {
		assumption = "; assumed that it may do anything."
	}
	x.assume(f, name+string(why)+assumption, remedies[why])
}

func containsAny(name string, words ...string) bool { return naming.ContainsAny(name, words...) }
