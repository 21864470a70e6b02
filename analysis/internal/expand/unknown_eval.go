package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
)

// This file handles the code that reaches a program's names at run time.

// A reach says how much a procedure can do to names that it finds at run time.
type reach uint8

const (
	noReach reach = iota
	// looksUp only reads top-level variables.
	looksUp
	// evaluates may also assign them, use macros, and run any code.
	evaluates
	// capturesScope may do so to the local variables around it too.
	capturesScope
)

// reflective gives the reach of each system's procedures, and of the values that
// stand for the program's own environment.
var reflective = splitNames(map[string]reach{
	"module-ref module-bound? module-defined? module-symbol-binding module-map defined? nested-ref local-ref":      looksUp,
	"top-level-value top-level-bound? symbol-value global-ref ##global-var-ref ##unbound? ##sys#symbol-value":      looksUp,
	"environment-lookup environment-bound? environment-assigned? environment-bindings lexical-reference":           looksUp,
	"namespace-variable-value namespace-mapped-symbols":                                                            looksUp,
	"current-module current-namespace nearest-repl/environment system-global-environment user-initial-environment": looksUp,
	"interaction-environment namespace-anchor->namespace variable-reference->namespace module->namespace":          looksUp,
	"dynamic-require apropos-internal apropos-fold apropos-list environment-bound-names":                           looksUp,
	"macroexpand macroexpand-1 sc-expand expand-once expand/optimize":                                              looksUp,

	"eval primitive-eval eval-string eval-in-module local-eval interpret compile eval-syntax scode-eval ##eval":                   evaluates,
	"slib:eval macro:eval defmacro:eval compile-and-load local-compile read-eval-print-loop":                                      evaluates,
	"load-compiled load-in-vicinity load-program load-noisily load/cd load/use-compiled":                                          evaluates,
	"module-set! module-define! module-add! module-remove! module-variable module-local-variable":                                 evaluates,
	"module-for-each module-obarray module-ensure-local-variable! nested-set! local-set!":                                         evaluates,
	"set-top-level-value! define-top-level-value set-symbol-value! global-set! ##global-var-set!":                                 evaluates,
	"environment-assign! environment-define lexical-assignment local-assignment procedure-environment":                            evaluates,
	"namespace-set-variable-value! namespace-undefine-variable!":                                                                  evaluates,
	"current-eval current-load eval-handler load-library load-from-port load-compiled-from-port visit-compiled-from-port revisit": evaluates,
	"define! toplevel-define! nested-define! local-define":                                                                        evaluates,

	"the-environment": capturesScope,
})

// takesName lists the reflective procedures that are given one name.
var takesName = splitNames(map[string]bool{
	"module-ref module-bound? module-defined? defined? module-set! module-define! module-add! module-variable module-local-variable": true,
	"top-level-value top-level-bound? set-top-level-value! define-top-level-value":                                                   true,
	"environment-lookup environment-bound? environment-assigned? environment-assign! environment-define":                             true,
	"namespace-variable-value namespace-set-variable-value!":                                                                         true,
})

// A reflector is the procedure that stands for all those of one reach.
type reflector struct {
	variable *ir.Var
	// uses are the units that mention it.
	uses []ir.UnitID
	// reachesAll reports that it reaches the names that the program never quotes.
	reachesAll bool
}

// reflect refers to the procedure that stands for all those of a reach.
func (x *expander) reflect(how reach) *ir.Node {
	r := &x.reflectors[min(how, evaluates)-looksUp]
	if r.variable == nil {
		r.variable = x.temporary("eval")
	}
	// An eval deep in some library would otherwise keep every file that imports it.
	r.reachesAll = r.reachesAll || x.home || x.config.WorstCase
	r.uses, x.trace.incomplete = append(r.uses, x.owner), true
	return x.ref(r.variable)
}

// eval is reflect for the name of such a procedure, with a note.
func (x *expander) eval(name *form, b *binding) *ir.Node {
	how := reflective[b.id.Name]
	x.noteReach(name, b.id.Name, how)
	return x.reflect(how)
}

func (x *expander) noteReach(f *form, name string, how reach) {
	does, names := " runs code that cannot be seen; assumed that it may use and assign ", "the top-level names that the program quotes."
	if how == looksUp {
		does = " may find names at run time; assumed that it may use, but not assign, "
	}
	if x.home || x.config.WorstCase {
		names = "every top-level name."
	}
	x.assume(f, name+does+names, "")
}

// reachedName is the one name that a reflective form is given, as in
// (module-ref m 'name), or "" if it may reach any.
func reachedName(f *form, head *binding) string {
	if !takesName[head.id.Name] {
		return ""
	}
	// The name follows the environment in Guile and MIT, and comes first elsewhere.
	at := 1
	if containsAny(head.id.Name, "module-", "environment-") {
		at = 2
	}
	if !f.IsList(at+1) || !f.Items[at].IsTuple(2) || f.Items[at].HeadName() != "quote" || !f.Items[at].Items[1].IsSymbol() {
		return ""
	}
	return f.Items[at].Items[1].Text
}

// isReflectiveForm reports whether a reflective call needs a guess to say what it reaches.
func isReflectiveForm(f *form, head *binding) bool {
	return head.meaning == evalName && (reflective[head.id.Name] == capturesScope || reachedName(f, head) != "")
}

// walkLookup walks a form that reaches one name, in whichever module.
func (s *guess) walkLookup(f *form, head *binding, at site) {
	name, assigns := reachedName(f, head), reflective[head.id.Name] == evaluates
	if assigns {
		s.unsettle(name)
	}
	s.spend(len(s.globals))
	for _, b := range s.globals {
		if b.id != nil && b.id.Name == name {
			s.mentionFrom(b, digestName{assigned: assigns})
		}
	}
	if s.node.Hints |= ir.LooksUp; assigns {
		s.doesAnything()
		s.node.Hints |= ir.Pervasive
	}
	at.discarded = false
	for _, operand := range f.Items[1:] {
		// The environment is used for this name alone.
		if !isEnvironment(operand) {
			s.walk(operand, at)
		}
	}
}

// unsettle makes a variable of a builtin that is given a value at run time.
func (x *expander) unsettle(name string) {
	if symbol := x.symbol(x.intern(name)); x.resolve(symbol).meaning == builtinName {
		x.assignable(symbol)
	}
	x.entangled = x.entangled || x.assignedFree[name]
}

// isEnvironment reports whether a form stands for the program's own environment.
func isEnvironment(f *form) bool {
	return f.IsSymbol() && reflective[f.Text] == looksUp || f.IsTuple(1) && reflective[f.HeadName()] == looksUp
}

// onlyLinks reports whether a form is one of Guile's that take a module, and none of its values.
func onlyLinks(f *form) bool {
	return containsAny(f.HeadName(), "cond-expand-provide", "module-use", "module-name", "module-public-interface", "set-module-", "set-current-module")
}

// nearLocals is how many local variables each form that reaches its scope mentions
// itself. All but generated code has fewer.
const nearLocals = 100

// reachScope lets the form use and assign every local variable around it. Such forms
// all depend on one another, so a far variable is left to the first that reaches it.
func (s *guess) reachScope() {
	s.node.Hints |= ir.Ambient | ir.Defers | ir.Pervasive
	for i, b := range slices.Backward(s.trail) {
		if s.reached[b] && i < len(s.trail)-nearLocals {
			break
		}
		if s.reached == nil {
			s.reached = map[*binding]bool{}
		}
		s.reached[b] = true
		s.mention(b)
		s.assign(b)
	}
}

// defineReflectors gives the procedures that are used their meaning.
func (x *expander) defineReflectors() {
	for i := range x.reflectors {
		if r := &x.reflectors[i]; r.variable != nil {
			x.defineReflector(r, looksUp+reach(i))
		}
	}
}

func (x *expander) defineReflector(r *reflector, how reach) {
	arguments := x.temporary("arguments")
	body := x.node(ir.Opaque, x.ref(arguments))
	if body.Hints = ir.Quiet; how == evaluates {
		body.Flags, body.Hints = ir.Effectful, ir.Handles|ir.Captures|ir.Jumps|ir.Defers
	}
	if how == evaluates && r.reachesAll {
		// It may define the names that other unknown code calls.
		x.evaluates, body.Hints = true, body.Hints|ir.Pervasive
		x.visitQuoted(func(f *form) {
			if !soundsLikeDefinition(f.HeadName()) || len(f.Items) < 2 {
				return
			}
			if name := innermostName(f.Items[1]); name != nil {
				x.unsettle(name.Text)
			}
		})
	}
	direct := r.uses[:min(len(r.uses), maxEvalUses)]
	var quoted map[string]bool
	if !r.reachesAll {
		quoted, x.entangled = x.quotedNames(), true
	}
	for _, b := range x.globals {
		switch {
		case !r.reachesAll && b.id != nil && !quoted[b.id.Name]:
		case b.meaning != variableName:
			for _, use := range direct {
				x.need(use, b.macro.unit)
			}
		case how == evaluates:
			b.variable.Assigned, body.Vars = true, append(body.Vars, b.variable)
			fallthrough
		default:
			body.Kids = append(body.Kids, x.ref(b.variable))
		}
	}
	for _, use := range r.uses[len(direct):] {
		x.need(use, direct[0])
	}
	x.prologue = append(x.prologue, x.define(r.variable, x.variadic(body, arguments)))
}

// quotedNames is the set of symbols that any file has in a quotation.
func (x *expander) quotedNames() map[string]bool {
	names := map[string]bool{}
	x.visitQuoted(func(f *form) {
		if f.IsSymbol() {
			names[f.Text] = true
		}
	})
	return names
}

// visitQuoted visits all the data that any file has in a quotation.
func (x *expander) visitQuoted(visit func(*form)) {
	var walk func(f *form, quoted bool)
	walk = func(f *form, quoted bool) {
		if quoted {
			visit(f)
		}
		switch f.HeadName() {
		case "quote", "quasiquote", "syntax", "quasisyntax":
			quoted = true
		}
		for part := range f.Parts {
			walk(part, quoted)
		}
	}
	for _, source := range x.fileOrder {
		for _, f := range source.forms {
			walk(f, false)
		}
	}
}
