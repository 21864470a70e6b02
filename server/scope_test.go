package server

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

const scores = `(define (report scores)
  (define scale (/ 100 (apply max scores)))
  (define (line name score)
    (let ((shown (* score scale)))
      (list name (+ shown 1))))
  (map line '(a b) scores))
(report (list 2 4))
`

func (b *buffer) pick(code string, argument obj) protocol.SliceResult {
	b.t.Helper()
	argument["position"] = b.at(code)
	return decode[protocol.SliceResult](b.t, b.command("slice", argument))
}

func TestChangingTheScopeAnalysesNothingAgain(t *testing.T) {
	b := startBinary(t).initialize(renderingClient).open("untitled:scores", scores)
	inner := b.pick("(* score", obj{"scope": "procedure"})
	b.wantFaded(inner.Faded, "(/ 100 (apply max scores))", "(* score scale)")
	wantEqual(t, "didSlice", b.shownSlice(), inner)
	wantEqual(t, "the scope", []string{inner.Scope, inner.Procedure.Name}, []string{"procedure", "line"})
	if p := inner.Procedure; p.Kept == 0 || p.Kept >= p.Expressions || p.Expressions >= inner.Expressions {
		t.Errorf("the procedure is %+v, of %d expressions", p, inner.Expressions)
	}
	wantEqual(t, "inputs", each(inner.Inputs, func(i protocol.Input) string { return i.Name + " " + b.textOf(i.Range) }), []string{"score score", "scale scale"})
	wantEqual(t, "enclosing", inner.Enclosing[0], protocol.Enclosure{Name: "line", Range: inner.Procedure.Range})
	wantContains(t, b.hoverAt("score)\n"), "It is an input: the call needs "+inner.Inputs[0].Demand)
	wantContains(t, b.hoverAt("(list 2"), "in one call of line")

	outer := b.pick("(* score", obj{"within": inner.Enclosing[1].Name})
	b.wantFaded(outer.Faded, "(report (list 2 4))", "(/ 100 (apply max scores))")
	wantEqual(t, "the wider scope", outer.Procedure.Name, "report")

	whole := b.pick("(* score", obj{})
	b.wantCold(whole, b.index("(* score"))
	wantEqual(t, "with no scope", []any{whole.Scope, whole.Procedure == nil, len(whole.Inputs), whole.Enclosing}, []any{"program", true, 0, inner.Enclosing})
	wantEqual(t, "outside every procedure", b.pick("(list 2", obj{"scope": "procedure"}).Scope, "program")
	wantEqual(t, "analyses", b.analyses(), 1)
}

func TestTheDefaultScopeServesPicksThatNameNone(t *testing.T) {
	client := obj{"capabilities": obj{}, "initializationOptions": obj{"settings": obj{"defaultScope": "procedure"}}}
	b := startBinary(t).initialize(client).open("untitled:scores", scores)
	wantEqual(t, "slice", b.pick("(* score", obj{}).Scope, "procedure")
	wantEqual(t, "forward", decode[protocol.SliceResult](t, b.command("forward", obj{"position": b.at("(* score")})).Scope, "procedure")
	wantEqual(t, "named", b.pick("(* score", obj{"scope": "program"}).Scope, "program")
	b.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"defaultScope": "galaxy"}}})
	wantContains(t, string(b.next("window/showMessage").body), "program, procedure")
}

func TestABadScopeOrDirectionListsTheChoices(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:scores", scores)
	b.pick("(* score", obj{"scope": "procedure"})
	for key, choices := range map[string]string{"scope": "program, procedure", "within": "line, report", "direction": "backward, forward, both"} {
		for _, command := range []string{"slice", "criteria"} {
			wantError(t, b.command(command, obj{"position": b.at("(* score"), key: "map"}), jsonrpc2.InvalidParams, choices)
		}
	}
	wantError(t, b.command("slice", obj{"criterion": "output", "direction": "both"}), jsonrpc2.InvalidParams, "backward")
	wantContains(t, b.hoverAt("(list 2"), "in one call of line")
}

func TestTheScopeFollowsEditsAndRenaming(t *testing.T) {
	b := startBinary(t).initialize(renderingClient).open("untitled:scores", scores)
	b.pick("(* score", obj{"within": "report"})
	for _, name := range []string{"xreport", "xxreport"} {
		b.edit(len("(define ("), len("(define ("), "x")
		wantEqual(t, "the procedure", b.shownSlice().Procedure.Name, name)
	}
}

func TestTheOutputOfOneCall(t *testing.T) {
	b := startBinary(t).initialize(renderingClient).open("untitled:output", "(display 1)\n(define (f x) (display x) (+ x 2))\n\n(f 3)\n")
	b.pick("(+ x", obj{"criterion": "output", "scope": "procedure"})
	b.edit(0, 0, "\n\n")
	got := b.shownSlice()
	b.wantFaded(got.Faded, "(display 1)", "(display x)")
	wantEqual(t, "enclosing", len(got.Enclosing), 1)
	b.wantFaded(b.pick("\n(f 3)", obj{"criterion": "output", "scope": "procedure"}).Faded, "(+ x 2)", "(display 1)")
}

func TestBothWaysAndOrigins(t *testing.T) {
	const text = "(define (f a b c)\n  (let* ((t (if (odd? c) (- a) 0))\n         (u (* t 2))\n         (v (/ b)))\n    (list u v)))\n(f 1 2 3)\n"
	b := startBinary(t).initialize(plainClient).open("untitled:both", text)
	for _, scope := range []string{"program", "procedure"} {
		got := b.pick("(if", obj{"direction": "both", "scope": scope})
		wantEqual(t, "direction", got.Direction, "both")
		b.wantFaded(got.Faded, "(/ b)", "(* t 2)")
		b.wantFaded(got.Faded, "(/ b)", "(odd? c)")
		wantEqual(t, "origins", []bool{b.covers(got.Origins, "(- a)"), b.covers(got.Origins, "(odd? c)"), b.covers(got.Origins, "t 2")}, []bool{true, false, false})
		wantEqual(t, "affected", []bool{b.covers(got.Affected, "u"), b.covers(got.Affected, "a b c")}, []bool{true, false})
	}
	wantContains(t, b.diagnostics(withHints).Diagnostics[0].Message, "Neither needed for nor affected by ")
	wantEqual(t, "affected, going backward", b.pick("(if", obj{}).Affected, nil)
	wantEqual(t, "forward by either command", b.pick("(if", obj{"direction": "forward"}),
		decode[protocol.SliceResult](t, b.command("forward", obj{"position": b.at("(if")})))
}

func TestOriginsCrossFiles(t *testing.T) {
	p := newProject(t)
	p.save("stats.sld", library)
	got := startBinary(t).initialize(plainClient).open(p.uri("main.scm"), program).slice("car")
	lib := &buffer{editor: &editor{t: t}, text: library}
	wantEqual(t, "origins", []bool{lib.covers(got.OtherFiles[0].Origins, "(+ a 1)"), lib.covers(got.OtherFiles[0].Origins, "(* b 2)")}, []bool{true, false})
}

func TestMenusOfferEachScopeWithWhatItKeeps(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:scores", scores)
	offered := decode[protocol.CriteriaResult](t, b.command("criteria", obj{"position": b.at("(* score"), "scope": "procedure"}))
	wantEqual(t, "scopes", each(offered.Scopes, func(c protocol.ScopeChoice) string { return c.Scope + " " + c.Within }),
		[]string{"procedure line", "procedure report", "program "})
	wantEqual(t, "the criteria's scope", offered.Criteria[0].Kept, offered.Scopes[0].Kept)

	params := b.params(obj{"range": lsp.Range{Start: b.at("(* score"), End: b.at("(* score")}, "context": obj{}})
	actions := decode[[]obj](t, b.call("textDocument/codeAction", params))
	for i, where := range []string{"one call of line", "one call of report", "the whole program"} {
		got := decode[protocol.SliceResult](t, b.call("workspace/executeCommand", actions[i]))
		wantEqual(t, where, []any{got.Kept, got.Procedure}, []any{offered.Scopes[i].Kept, offered.Scopes[i].Procedure})
		wantContains(t, actions[i]["title"].(string), "Slice in "+where)
		wantContains(t, actions[i]["title"].(string), fmt.Sprintf("%d%% of the file", 100*got.Kept/got.Expressions))
	}
	both := decode[protocol.SliceResult](t, b.call("workspace/executeCommand", actions[len(actions)-1]))
	wantEqual(t, "the last action", both.Direction, "both")
}

const walker = "(define (walk n a)\n  (if (> a 9)\n      (walk (- n 1) (* a n))\n      (walk (+ n a) (/ a 2))))\n(walk 1 2)\n"

func TestAdviceComesWhenTheProgramsScopeDimsNextToNothing(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:advice", walker)
	advice := b.pick("(- n 1)", obj{}).Advice
	if advice == nil {
		t.Fatal("no advice")
	}
	wantEqual(t, "advice", []string{advice.Scope, advice.Holders[0].Reason}, []string{"procedure", "caller"})
	wantContains(t, advice.Message, "callers")
	b.diagnostics(func(p published) bool { return len(p.Diagnostics) > 0 && p.Diagnostics[0].Message == advice.Message })
	wantEqual(t, "in one call", b.pick("(- n 1)", obj{"scope": advice.Scope}).Advice, nil)
	wantEqual(t, "where much dims", b.open("untitled:counter", counter).slice("car").Advice, nil)
	wantEqual(t, "where the target needs it all", b.open("untitled:sum", "(+ 1 2)").slice("all").Advice, nil)
}

func TestInALargerProgramWhatHoldsTheSliceFollowsTheReply(t *testing.T) {
	b := startBinary(t).initialize(renderingClient).open("untitled:advice", walker+strings.Repeat(" ", smallProgram))
	reply := b.pick("(- n 1)", obj{})
	wantEqual(t, "the quick advice", []any{reply.Advice.Scope, len(reply.Advice.Holders)}, []any{"procedure", 0})
	later := b.publication(protocol.MethodDidSlice, func(p published) bool { return len(p.Slice.Advice.Holders) > 0 }).Slice
	wantContains(t, later.Advice.Message, "callers")
	later.Advice = reply.Advice
	wantEqual(t, "the rest of the slice", *later, reply)
}

func TestWhyAndHoverUseTheSameWords(t *testing.T) {
	b := openCounter(t, plainClient)
	b.slice("car")
	steps := decode[protocol.WhyResult](t, b.command("why", obj{"position": b.at("(null? text)")})).Steps
	last := steps[len(steps)-1]
	wantEqual(t, "reasons", []string{steps[0].Reason, last.Reason}, []string{"target", "test"})
	wantContains(t, last.Sentence, "decides")
	wantContains(t, b.hoverAt("(null? text)"), last.Demand+"\nIt "+last.Sentence)
}

func TestAnExportKeepsTheProgramsScopeAndSaysSo(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:scores", scores)
	exported := func(scope string) protocol.ExportResult {
		b.pick("(* score", obj{"scope": scope})
		return decode[protocol.ExportResult](t, b.command("export", nil))
	}
	whole, call := exported("program"), exported("procedure")
	wantEqual(t, "the export", []string{call.Text, call.Scope, whole.Message}, []string{whole.Text, "program", ""})
	wantEqual(t, "the message", strings.Contains(call.Message, "program's scope"), true)
}
