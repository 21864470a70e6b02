package expand

import "schemeslice/analysis/internal/ir"

// eval refers to the procedure that stands for eval and its kin.
func (x *expander) eval(name *form) *ir.Node {
	if x.evaluator == nil {
		x.evaluator = x.temporary("eval")
	}
	x.evalUses, x.trace.incomplete = append(x.evalUses, x.owner), true
	// An eval deep in some library would otherwise keep every file that imports it.
	reach := "the top-level names that the program quotes"
	if x.home || x.config.WorstCase {
		x.evalReachesAll, reach = true, "every top-level name"
	}
	x.assume(name, "eval runs code that cannot be seen; assumed that it may use and assign "+reach+".")
	return x.ref(x.evaluator)
}

func (x *expander) defineEvaluator() {
	if x.evaluator == nil {
		return
	}
	arguments := x.temporary("arguments")
	body := x.node(ir.Opaque, x.ref(arguments))
	body.Flags = ir.Effectful | ir.Catches
	direct := x.evalUses[:min(len(x.evalUses), maxEvalUses)]
	var quoted map[string]bool
	if !x.evalReachesAll {
		quoted, x.entangled = x.quotedNames(), true
	}
	for _, b := range x.globals {
		if !x.evalReachesAll && b.id != nil && !quoted[b.id.Name] {
			continue
		}
		if b.meaning == variableName {
			b.variable.Assigned = true
			body.Kids, body.Vars = append(body.Kids, x.ref(b.variable)), append(body.Vars, b.variable)
			continue
		}
		for _, use := range direct {
			x.need(use, b.macro.unit)
		}
	}
	for _, use := range x.evalUses[len(direct):] {
		x.need(use, direct[0])
	}
	x.prologue = append(x.prologue, x.define(x.evaluator, x.variadic(body, arguments)))
}

// quotedNames is the set of symbols that any file has in a quotation.
func (x *expander) quotedNames() map[string]bool {
	names := map[string]bool{}
	var visit func(f *form, quoted bool)
	visit = func(f *form, quoted bool) {
		if quoted && f.IsSymbol() {
			names[f.Text] = true
		}
		switch f.HeadName() {
		case "quote", "quasiquote", "syntax", "quasisyntax":
			quoted = true
		}
		for part := range f.Parts {
			visit(part, quoted)
		}
	}
	for _, source := range x.fileOrder {
		for _, f := range source.forms {
			visit(f, false)
		}
	}
	return names
}
