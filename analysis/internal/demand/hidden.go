package demand

import (
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
)

// hiddenFields writes the rules for the fields that deep readers pass over, such
// as a port's. They go by the flow analysis, so that All need not mean these too.
type hiddenFields struct {
	*equations
	fans map[flat.Selector]*fan
	// current holds the ports that the program makes the current ones, which unknown
	// code can use without being given them.
	current map[inclusion.Object]bool
}

func (q *equations) hiddenRules() {
	h := hiddenFields{equations: q, fans: map[flat.Selector]*fan{}, current: map[inclusion.Object]bool{}}
	for _, object := range q.writtenObjects() {
		if q.facts.GlobalName(object) == "ports" {
			for _, ports := range q.facts.Parts(object) {
				for port := range ports.All() {
					h.current[port] = true
				}
			}
		}
	}
	h.readRules()
	h.readerRules()
}

func (h *hiddenFields) readRules() {
	type groupAccess struct {
		access
		group flow.GroupID
	}
	h.hiddenReads = map[flat.ExprID]state{}
	reads := map[groupAccess]state{}
	for id := range flat.ExprID(len(h.program.Exprs)) {
		e := &h.program.Exprs[id]
		if e.Op != flat.Get || h.visible(flat.Selector(e.Arg)) {
			continue
		}
		read := groupAccess{access{h.facts.Values(h.program.Operands(id)[0]), flat.Selector(e.Arg)}, h.facts.GroupOf(id)}
		if reads[read] == noState {
			reads[read] = h.newShared()
			h.fan(read.selector).LinkSet(reads[read], read.objects)
			if flow.HasWorld(read.objects) {
				h.need(unknown, reads[read], h.groups[read.group].users)
			}
		}
		h.hiddenReads[id] = reads[read]
	}
}

func (h *hiddenFields) fan(selector flat.Selector) *fan {
	if h.fans[selector] != nil {
		return h.fans[selector]
	}
	aliases := h.newShared()
	for _, object := range h.aliased {
		if selector != flat.Output || !h.facts.Objects[object].Global {
			h.pass(unknown, aliases, h.cells[cell{object, selector}])
		}
	}
	h.fans[selector] = h.newFan(write, automata.Epsilon, func(from state, object inclusion.Object) {
		h.pass(write, from, h.cells[cell{object, selector}])
		if flow.IsWorld(object) {
			h.pass(unknown, from, aliases)
		}
		h.unknownWriterRules(from, object, selector)
	})
	return h.fans[selector]
}

// unknownWriterRules runs the unknown code that may change a hidden field. Its name
// does not matter, nor what is done with its value: seek moves a port either way.
func (h *hiddenFields) unknownWriterRules(from state, object inclusion.Object, selector flat.Selector) {
	o := &h.facts.Objects[object]
	if o.Escape != 0 || o.Global {
		h.pass(unknown, from, h.cells[cell{flow.Foreign, selector}])
	}
	if object == flow.Outside || o.Escape&flow.Exported != 0 {
		h.need(unknown, from, h.groups[flow.Outsiders].mutators)
	}
	if !o.Global {
		for _, g := range h.facts.Reachers.Of(object) {
			h.need(unknown, from, h.groups[g].callers)
		}
	}
	switch name := h.facts.GlobalName(object); {
	case name == "system" || name == "random" || name == "files" && selector == flat.Output || (name == "stdin" || h.current[object]) && selector == flat.Input:
		h.need(unknown, from, h.active)
	case h.current[object] && selector == flat.Output:
		h.need(unknown, from, h.printers)
	case o.Global && !h.facts.IsOutputPort(object):
		h.need(unknown, from, h.ambient)
	}
}

// readerRules lets unknown code, and the output criterion, read the hidden fields.
func (h *hiddenFields) readerRules() {
	for _, object := range h.writtenObjects() {
		o := &h.facts.Objects[object]
		terminal := h.facts.IsOutputPort(object) && h.facts.GlobalName(object) != "files"
		for _, selector := range h.cellsOf[object] {
			written := h.cells[cell{object, selector}]
			if selector == flat.Output && (h.facts.IsOutputPort(object) || flow.IsWorld(object) || o.Escape&flow.Exported != 0) {
				h.needAll(write, h.output, written)
			}
			if h.program.Hidden(selector) && !terminal && (o.Global || flow.IsWorld(object) || h.current[object] || o.Escape&^flow.Exported != 0) {
				h.needAll(unknown, h.environment, written)
			}
		}
	}
}
