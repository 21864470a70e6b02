package explain

// This file says in words what links two steps of a chain.

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/automata"
	"schemeslice/analysis/internal/demand"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
)

func quoted(text string) string { return "`" + text + "`" }

func (x Explainer) quote(unit ir.UnitID) string { return quoted(x.Excerpt(unit)) }

// first is the position of the first stop that an edge with one of the reasons leads to, or 0.
func (l leg) first(reasons ...automata.Reason) int {
	return 1 + slices.IndexFunc(l[1:], func(at stop) bool { return slices.Contains(reasons, at.label.Reason()) })
}

// last is likewise the last.
func (l leg) last(reasons ...automata.Reason) int {
	at := len(l) - 1
	for at > 0 && !slices.Contains(reasons, l[at].label.Reason()) {
		at--
	}
	return at
}

// word gives the hop for a leg. The first effect on the way says most about it.
func (x Explainer) word(l leg) hop {
	h := hop{unit: l.end().unit, reason: ReasonData}
	switch effect := l.first(automata.Write, automata.Jump, automata.Unknown, automata.Stale); {
	case effect > 0:
		if unknown := l.first(automata.Unknown); unknown > 0 {
			effect = unknown
		}
		h.reason, h.sentence = reasons[l[effect].label.Reason()], x.wordEffect(l, effect)
		if h.reason == ReasonJump && x.isUnknown(l.end()) {
			h.reason = ReasonUnknown
		}
	case l.first(automata.Syntax) > 0 || l[0].kept:
		h.reason, h.sentence = ReasonSyntax, x.wordSyntax(l)
	case l.first(automata.Test) > 0:
		h.reason, h.sentence = ReasonTest, x.wordTest(l)
	case l.first(automata.Caller) > 0:
		h.reason = ReasonCaller
		x.wordCaller(l, &h)
	default:
		x.wordData(l, &h)
	}
	if !l[0].recursive && l.end().recursive {
		h.sentence += ", in a recursive call"
	}
	return h
}

func (x Explainer) wordData(l leg, h *hop) {
	entered, variable := flat.FuncID(flat.None), ir.NoUnit
	for _, at := range l[1:] {
		if at.label.Enters() && at.Function != flat.None && !x.Facts.Program.Funcs[at.Function].Library {
			entered = at.Function
		}
		if at.Role == demand.Variable && variable == ir.NoUnit {
			variable = x.Facts.Program.Vars[at.ID].Unit
		}
	}
	switch matched := l.first(automata.Matched); {
	case x.Units[h.unit].Kind == ir.Name && l[0].unit != ir.NoUnit:
		h.sentence = "is the variable that this reads"
	case x.passedAs(l) != "":
		h.kind, h.sentence = partHop, x.passedAs(l)
	case matched > 0:
		h.sentence = "is " + x.partAt(l, matched) + " that " + x.reader(l) + " takes"
	case entered != flat.None && l.end().Function == entered:
		h.kind, h.about = resultHop, x.functionName(entered)
		h.sentence = "is the result of " + h.about
	case variable != ir.NoUnit:
		h.kind, h.about = bindingHop, x.quote(variable)
		h.sentence = "is the value of " + h.about
	case l[0].unit != ir.NoUnit && x.Encloses(l[0].unit, h.unit):
		if h.kind, h.sentence = partHop, "is used by "+x.quote(l[0].unit); x.onlyPassesOn(l) {
			h.sentence = "gives its value to " + x.quote(l[0].unit)
		}
	default:
		h.sentence = "gives a value to " + x.reader(l)
	}
}

// passedAs words a leg from a call of the user's own procedure to one of its operands. It
// is "" for any other.
func (x Explainer) passedAs(l leg) string {
	program, call, end := x.Facts.Program, l[0], l.end()
	if call.Role != demand.Value && call.Role != demand.Executed || program.Exprs[call.ID].Op != flat.Call || end.unit == ir.NoUnit {
		return ""
	}
	_, arguments, _ := program.Arguments(call.ID)
	position, callees := slices.IndexFunc(arguments, func(id flat.ExprID) bool { return program.Exprs[id].Unit == end.unit }), x.Facts.Callees.Of(call.ID)
	if position < 0 || len(callees) != 1 || program.Funcs[callees[0]].Library {
		return ""
	}
	parameter := ir.NoUnit
	if f := &program.Funcs[callees[0]]; position < int(f.Arity) {
		parameter = program.Vars[f.Params+flat.VarID(position)].Unit
	}
	return x.wordArgument(parameter, x.functionName(callees[0]))
}

const doLoop = "the `do` loop"

func (x Explainer) wordArgument(parameter ir.UnitID, procedure string) string {
	switch {
	case parameter == ir.NoUnit:
		return "is passed to " + procedure
	case procedure == doLoop:
		return "is a value that " + x.quote(parameter) + " takes in " + doLoop
	}
	return "is passed as " + x.quote(parameter) + " to " + procedure
}

// reader is the text at the start of a leg.
func (x Explainer) reader(l leg) string {
	if l[0].unit == ir.NoUnit {
		return "this"
	}
	return x.quote(l[0].unit)
}

// partAt names the part of a value that a Matched edge of a leg stands for.
func (x Explainer) partAt(l leg, matched int) string {
	var parts []string
	for _, pushed := range x.slice.Picked.Pushed(l[matched].from) {
		parts = append(parts, x.partName(flat.Selector(pushed.Number())))
	}
	if parts = slices.Compact(parts); len(parts) != 1 {
		return "the part"
	}
	return parts[0]
}

func (x Explainer) partName(selector flat.Selector) string {
	name, _ := x.SelectorName(selector)
	switch {
	case selector.IsSlot():
		return "the slot"
	case selector >= flat.FirstCaptured && selector < flat.FirstField:
		return "the free variable"
	case name == "" || x.Facts.Program.Hidden(selector):
		return "the part"
	case selector >= flat.FirstField:
		return "the field " + quoted(name)
	}
	return "the " + name
}

// functionName is how the user knows a function: a model goes by the name that called it.
func (x Explainer) functionName(function flat.FuncID) string {
	program := x.Facts.Program
	if function == flat.TopLevel {
		return "the program"
	}
	f := &program.Funcs[function]
	closure := program.Closures[f.Closure]
	switch site := program.Exprs[f.Body].Site; {
	case f.Library && site != ir.NoUnit:
		return quoted(x.head(site))
	case closure.Name != ir.NoUnit:
		return x.quote(closure.Name)
	case closure.Unit != ir.NoUnit && x.head(closure.Unit) == "do":
		return doLoop
	case closure.Unit != ir.NoUnit:
		// The parameters say which lambda it is.
		if header, body, _ := strings.Cut(x.Excerpt(closure.Unit), ")"); x.head(closure.Unit) == "lambda" && strings.HasSuffix(body, "…") {
			return quoted(header + ") …)")
		}
		return x.quote(closure.Unit)
	case site != ir.NoUnit:
		return "the procedure around " + x.quote(site)
	}
	return "a procedure"
}

// head is the first word of a unit.
func (x Explainer) head(unit ir.UnitID) string {
	for word := range strings.FieldsFuncSeq(x.Excerpt(unit), func(r rune) bool { return strings.ContainsRune(" ()[]", r) }) {
		return word
	}
	return x.Excerpt(unit)
}

// notKnown says why a form is unknown code. A variable of the program's may only hold some.
func (x Explainer) notKnown(unit ir.UnitID) string {
	program := x.Facts.Program
	for _, id := range x.Copies.Exprs.Of(int32(unit)) {
		if program.Exprs[id].Op == flat.Call && program.Exprs[program.Operands(id)[0]].Op == flat.Ref {
			return quoted(x.head(unit)) + " may hold a procedure that is not known"
		}
	}
	return quoted(x.head(unit)) + " is not known"
}

func (x Explainer) isUnknown(at stop) bool {
	return (at.Role == demand.Value || at.Role == demand.Executed) && x.Facts.Is(at.ID, flow.Unknown)
}

// called is the user's function that a leg last climbs out of before a position, or None.
func (x Explainer) called(l leg, before int) (function flat.FuncID, parameter ir.UnitID) {
	function = flat.None
	for i := 1; i <= before; i++ {
		from := l[i-1]
		if l[i].label.Reason() != automata.Caller || from.Function == flat.None || function != flat.None && x.Facts.Program.Funcs[from.Function].Library {
			continue
		}
		if function, parameter = from.Function, ir.NoUnit; from.Role == demand.Variable {
			parameter = x.Facts.Program.Vars[from.ID].Unit
		}
	}
	return function, parameter
}

func (x Explainer) wordCaller(l leg, h *hop) {
	function, parameter := x.called(l, len(l)-1)
	if h.about = "a procedure"; function != flat.None {
		h.about = x.functionName(function)
	}
	if first, _ := x.called(l, l.first(automata.Caller)); first != flat.None && !x.Facts.Program.Funcs[first].Library {
		h.towards = x.functionName(first)
	}
	switch end := l.end(); {
	case !l[l.last(automata.Caller)].label.IsEpsilon() && (end.Role == demand.Executed || end.Role == demand.Value) && x.Facts.Is(end.ID, flow.Unknown):
		h.reason, h.sentence = ReasonUnknown, "may call "+h.about+": "+x.notKnown(h.unit)
	case !l[l.last(automata.Caller)].label.IsEpsilon() && h.about == doLoop:
		h.kind, h.sentence = callHop, "runs "+doLoop
	case !l[l.last(automata.Caller)].label.IsEpsilon():
		h.kind, h.sentence = callHop, "calls "+h.about
	default:
		h.kind, h.sentence = argumentHop, x.wordArgument(parameter, h.about)
	}
}

// passedThrough ends the sentence of a hop that others were joined into.
func passedThrough(h hop) string {
	final := h.towards
	switch {
	case final == "" || final == h.about:
		return ""
	case h.kind == argumentHop:
		return ", which passes it on to " + final
	case h.kind == callHop:
		return ", which leads to " + final
	}
	return ", and so of " + final
}

func (x Explainer) wordTest(l leg) string {
	at := l.last(automata.Test)
	from := l[at-1]
	if function, _ := x.called(l, at); function != flat.None && !l[l.last(automata.Caller)].label.IsEpsilon() {
		if x.functionName(function) == doLoop {
			return "decides whether " + doLoop + " goes round"
		}
		return "decides whether " + x.functionName(function) + " is called"
	}
	isExpression := from.Role == demand.Value || from.Role == demand.Executed
	if !isExpression || from.unit == ir.NoUnit && x.Facts.Program.Exprs[from.ID].Op != flat.If {
		if from.Role == demand.Helper && l[0].Role != demand.Helper && l[0].Role != demand.Variable && x.Facts.Program.Exprs[l[0].ID].Op == flat.Call {
			return "is looked at by " + x.reader(l)
		}
		return "decides whether this runs"
	}
	switch e := &x.Facts.Program.Exprs[from.ID]; {
	case e.Op == flat.If:
		return "decides which value " + x.reader(l) + " has"
	case e.Op == flat.Get:
		return "chooses the part that " + x.reader(l) + " reads"
	case l.end().Role == demand.Value && l.end().ID == x.Facts.Program.Operands(from.ID)[0]:
		return "is the procedure that " + x.reader(l) + " calls"
	}
	return "is looked at by " + x.reader(l)
}

func (x Explainer) wordSyntax(l leg) string {
	end, before := l.end().unit, ir.NoUnit
	for _, at := range l[:len(l)-1] {
		if at.unit != ir.NoUnit && outline.IsRegion(x.Units[at.unit].Kind) {
			before = at.unit
		}
	}
	switch {
	case before == ir.NoUnit:
		return "always stays"
	case x.Encloses(end, before):
		return "holds " + x.quote(before) + ", which is needed"
	case x.Units[end].Kind == ir.Name:
		return "is a name that " + x.quote(before) + " needs to have bound"
	case x.Encloses(before, end):
		return "is a part without which " + x.quote(before) + " would not be the same form"
	}
	return "is needed for " + x.quote(before) + " to mean what it does"
}

// wordEffect words a leg that goes through a write, a jump, unknown code or a stale read.
func (x Explainer) wordEffect(l leg, effect int) string {
	end, reason := l.end(), l[effect].label.Reason()
	at := l.last(reason)
	var does, isValue string
	switch reason {
	case automata.Write:
		does, isValue = x.wordWrite(l, effect)
	case automata.Jump:
		does, isValue = "may jump, raise an error or exit, and so decide whether this runs", "is thrown or raised to here"
		if x.isUnknown(end) && at == len(l)-1 {
			return "may jump, and so decide whether this runs: " + x.notKnown(end.unit)
		}
	case automata.Unknown:
		does, isValue = "is unknown code that may change what this reads", "is stored where unknown code may pass it on to this"
		if x.isUnknown(end) && at == len(l)-1 {
			return "may change what this reads: " + x.notKnown(end.unit)
		}
	default:
		does, isValue = "must run, or code that stays could go wrong in a call that does not need it", "is needed by code that stays, in a call that does not need that"
	}
	rest := l[at:]
	function, _ := x.called(rest, len(rest)-1)
	switch {
	case l[at].label.IsEpsilon() && rest.first(automata.Test) == 0 && (function == flat.None || rest[rest.last(automata.Caller)].label.IsEpsilon()):
		return isValue
	case rest.last(automata.Test) > rest.last(automata.Caller) && rest[rest.last(automata.Test)-1].Role == demand.Helper:
		return "decides whether code runs that " + does
	case function != flat.None && !x.Facts.Program.Funcs[function].Library && end.Role == demand.Executed:
		return "calls " + x.functionName(function) + ", which " + does
	case len(rest) == 1 && !end.kept || end.Role == demand.Executed:
		return does
	}
	return "is used by code that " + does
}

// wordWrite gives the phrases for a write, and for the value that it stores.
func (x Explainer) wordWrite(l leg, write int) (does, isValue string) {
	if from := l[write-1]; x.isVariable(from) {
		if name := x.Facts.Program.Vars[x.Facts.Program.Exprs[from.ID].Arg].Unit; name != ir.NoUnit {
			return "assigns " + x.quote(name), "is assigned to " + x.quote(name)
		}
	} else if write == 1 && x.slice.Target.Kind == analysed.VariableTarget && l[0].unit == x.slice.Target.Unit && from.Function == flat.None {
		return "assigns " + x.quote(l[0].unit), "is assigned to " + x.quote(l[0].unit)
	}
	part := "a part"
	if matched := l.first(automata.Matched); matched > 0 {
		part = x.partAt(l, matched)
	}
	return "writes " + part + " that this reads", "is stored in " + part + " that this reads"
}
