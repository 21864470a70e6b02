package server

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"

	"schemeslice/protocol"
)

func (e *editor) analyses() int { return strings.Count(e.log(), "analysed") }

func TestPicksNeverRepeatTheAnalysis(t *testing.T) {
	b := openCounter(t, plainClient)
	car := b.slice("car")
	b.wantFaded(car.Faded, "(+ chars 1)", "(+ lines 1)")
	b.wantCold(car, defaultTarget)
	wantEqual(t, "direction", car.Direction, "backward")
	wantEqual(t, "target", b.textOf(car.Target.Range), `(count-text (string->list "ab\ncd\n") 100 200)`)
	b.wantFaded(b.slice("cdr").Faded, "(+ lines 1)", "(+ chars 1)")
	b.wantCold(b.sliceAt("(+ lines 1)", "all"), b.index("(+ lines 1)"))
	b.command("criteria", nil)
	wantEqual(t, "analyses after four picks", b.analyses(), 1)

	b.replace("100", "(* 10 10)")
	b.wantFaded(b.slice("cdr").Faded, "(* 10 10)", "200")
	wantEqual(t, "analyses after an edit", b.analyses(), 2)
}

func TestListsAreNeverNullAndBriefLeavesTheLongOnesOut(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:one", "1")
	full, brief := decode[obj](t, b.command("slice", nil)), decode[obj](t, b.command("slice", obj{"brief": true}))
	for _, list := range []string{"dimmed", "faded", "otherFiles"} {
		wantEqual[any](t, list, full[list], []any{})
		delete(full, list)
	}
	wantEqual(t, "origins", len(full["origins"].([]any)), 1)
	delete(full, "origins")
	wantEqual[any](t, "notes", full["notes"], []any{})
	wantEqual(t, "brief", brief, full)
}

func TestAFailedPickSaysWhyAndKeepsTheSlice(t *testing.T) {
	b := openCounter(t, plainClient)
	b.slice("car")
	wantError(t, b.command("slice", obj{"criterion": "(0+"}), jsonrpc2.InvalidParams, "column")
	wantError(t, b.command("slice", obj{"criterion": "point-x"}), jsonrpc2.InvalidParams, "point-x")
	wantError(t, b.command("slice", obj{"uri": "file:///absent.scm"}), jsonrpc2.InvalidParams, "absent.scm is not open")
	wantError(t, b.command("dance", nil), jsonrpc2.InvalidParams, "schemeslice.dance")
	wantContains(t, b.hoverAt("(+ chars 1)"), "not needed")

	empty := b.open("untitled:comment", "; nothing\n")
	wantError(t, empty.command("slice", obj{"position": empty.at("nothing")}), requestFailed, ":1:3")
}

func TestAnEmptyDocumentIsNoError(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:empty", "")
	wantEqual(t, "expressions", b.slice("all").Expressions, 0)
	wantEqual(t, "diagnostics", len(b.diagnostics(nil).Diagnostics), 0)
}

func TestOutputTakesNoTarget(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:print", "; intro\n(define a (+ 1 2))\n(define b (+ 3 4))\n(display a)\nb\n")
	b.wantFaded(b.sliceAt("intro", "output").Faded, "(+ 3 4)", "(+ 1 2)")
}

func TestTheLastOfSeveralPicksWins(t *testing.T) {
	e, g := startGated(t, plainClient)
	b := e.open("untitled:race", slowCounter)
	var ids []int64
	for _, criterion := range []string{"car", "all", "car", "cdr"} {
		ids = append(ids, b.askCommand("slice", obj{"criterion": criterion}))
	}
	b.barrier()
	close(g.opened)
	for _, id := range ids {
		decode[any](t, b.reply(id))
	}
	b.wantFaded(b.diagnostics(withHints).hints(), "(+ lines 1)", "(+ chars 1)")
}

func TestClearOvertakesAWaitingPick(t *testing.T) {
	e, g := startGated(t, plainClient)
	b := e.open("untitled:race", slowCounter)
	id := b.askCommand("slice", obj{"criterion": "car"})
	b.command("clear", nil)
	close(g.opened)
	decode[any](t, b.reply(id))
	wantEqual(t, "hover", b.hoverAt("(+ chars 1)"), "")
}

func TestCriteriaSayHowMuchEachKeepsAndChangeNothing(t *testing.T) {
	b := openCounter(t, plainClient)
	got := decode[protocol.CriteriaResult](t, b.command("criteria", nil))
	wantEqual(t, "hover", b.hoverAt("(+ chars 1)"), "")
	wantEqual(t, "the first criterion", got.Criteria[0].Criterion, "all")
	car := b.slice("car")
	if !slices.Contains(got.Criteria, protocol.Choice{Criterion: "car", Kept: car.Kept}) {
		t.Errorf("%v lacks car, which keeps %d", got.Criteria, car.Kept)
	}
	wantEqual(t, "expressions", got.Expressions, car.Expressions)
	wantEqual(t, "target", got.Target, car.Target)
}

func TestCheckCriterion(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:point",
		"(define-record-type point (make-point x) point? (x point-x))\n(make-point 1)")
	for _, test := range []struct {
		argument obj
		column   int
	}{
		{obj{"criterion": "cadr", "uri": nil}, 0},
		{obj{"criterion": "01)", "uri": nil}, 3},
		{obj{"criterion": "point-x"}, 0},
		{obj{"criterion": "point-z"}, 1},
	} {
		got := decode[protocol.CheckResult](t, b.command("checkCriterion", test.argument))
		if got.Valid != (test.column == 0) || got.Column != test.column || got.Valid != (got.Message == "") {
			t.Errorf("%v: got %+v, want column %d", test.argument, got, test.column)
		}
	}
}

func TestForward(t *testing.T) {
	b := openCounter(t, plainClient)
	got := decode[protocol.SliceResult](t, b.command("forward", obj{"position": b.at("200")}))
	wantEqual(t, "direction", got.Direction, "forward")
	b.wantFaded(got.Faded, "(+ lines 1)", "(+ chars 1)")
	b.edit(0, 0, "\n")
	after := b.diagnostics(withHints)
	b.wantFaded(after.hints(), "(+ lines 1)", "(+ chars 1)")
	wantContains(t, after.Diagnostics[0].Message, "Not affected by")
}

func TestWhy(t *testing.T) {
	b := openCounter(t, plainClient)
	wantError(t, b.command("why", obj{"position": b.at("100")}), requestFailed, "no slice")
	target := b.slice("car").Target
	steps := decode[protocol.WhyResult](t, b.command("why", obj{"position": b.at("(+ lines 1)")})).Steps
	if len(steps) < 2 {
		t.Fatalf("got %v, want a chain", steps)
	}
	wantEqual(t, "the first step", steps[0].Range, target.Range)
	last := steps[len(steps)-1]
	wantEqual(t, "the last step", []string{last.URI, last.Text, b.textOf(last.Range)}, []string{b.uri, "(+ lines 1)", "(+ lines 1)"})
	wantContains(t, last.Demand, "needed")
	wantError(t, b.command("why", obj{"position": b.at("(+ chars 1)")}), requestFailed, "")
}

func TestExportIsOfTheCurrentText(t *testing.T) {
	b := openCounter(t, plainClient)
	wantError(t, b.command("export", nil), requestFailed, "no slice")
	b.slice("car")
	b.replace("(+ lines 1)", "(+ lines 7)")
	got := decode[protocol.ExportResult](t, b.command("export", nil))
	wantEqual(t, "version", got.Version, b.version)
	wantContains(t, got.Text, "(+ lines 7)")
	if strings.Contains(got.Text, "(+ chars 1)") {
		t.Errorf("the export keeps dimmed code:\n%s", got.Text)
	}
}
