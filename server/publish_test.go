package server

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

func TestAClientWithOnlyHintsGetsThemBeforeTheReply(t *testing.T) {
	b := openCounter(t, plainClient)
	b.diagnostics(nil)
	for _, command := range []string{"slice", "clear"} {
		if reply := b.command(command, obj{"criterion": "car"}); b.diagnostics(nil).order > reply.order {
			t.Errorf("the hints of %s came after its reply", command)
		}
	}
}

func TestHintsFollowTheReplyAndGoOnClearAndClose(t *testing.T) {
	b := openCounter(t, tokenClient)
	reply := b.command("slice", obj{"criterion": "car"})
	shown := b.diagnostics(withHints)
	wantEqual(t, "hints", shown.hints(), decode[protocol.SliceResult](t, reply).Faded)
	if shown.order < reply.order {
		t.Error("the hints held up the reply")
	}
	b.drain()
	wantEqual(t, "clear's result", decode[any](t, b.command("clear", nil)), nil)
	wantEqual(t, "diagnostics after clear", len(b.diagnostics(nil).Diagnostics), 0)

	b.slice("cdr")
	b.diagnostics(withHints)
	b.close()
	wantContains(t, string(b.next("textDocument/publishDiagnostics").body), `"diagnostics":[]`)
}

func TestHintsAreCappedOnlyWhereTokensCarryTheDimming(t *testing.T) {
	const pairs = 400
	var text strings.Builder
	text.WriteString("(define broken #<oops>)\n(+\n")
	for i := range pairs - 1 {
		fmt.Fprintf(&text, "(car (cons 1 %d))\n", i)
	}
	text.WriteString("(car (cons 1 (list 'the 'largest))))\n")
	for _, client := range []obj{plainClient, tokenClient, eglot} {
		capped := reflect.DeepEqual(client, tokenClient)
		b := startBinary(t).initialize(client).open("untitled:many", text.String())
		faded := b.slice("all").Faded
		shown := b.diagnostics(withHints)
		want := len(faded)
		if want < pairs {
			t.Fatalf("only %d ranges are faded", want)
		} else if capped {
			want = maxHints
		}
		wantEqual(t, "hints", len(shown.hints()), want)
		wantEqual(t, "the error comes first", shown.hasError(), true)
		b.wantFaded(shown.hints(), "(list 'the 'largest)", "(car (cons 1 0))")
		if client["clientInfo"] == nil {
			wantEqual(t, "tokens", len(b.tokens("full", nil).Data), protocol.TokenFields*len(faded))
		}
	}
}

var eglot = obj{"clientInfo": obj{"name": "Eglot", "version": "1.24"}, "capabilities": tokenClient["capabilities"]}

func TestEglotIsOfferedNoTokens(t *testing.T) {
	e := startBinary(t)
	wantEqual(t, "the token provider", object(e.call("initialize", eglot).body).has("capabilities.semanticTokensProvider"), false)
	b := e.open("untitled:eglot", counter)
	b.slice("car")
	wantEqual(t, "tokens", b.tokens("full", nil).Data, nil)
}

func TestHintsAreTaggedOnlyForAClientThatKnowsTheTag(t *testing.T) {
	for valueSet, want := range map[string][]lsp.DiagnosticTag{"null": nil, "[2]": nil, "[2,1]": {lsp.DiagnosticTagUnnecessary}} {
		support := obj{"publishDiagnostics": obj{"tagSupport": obj{"valueSet": json.RawMessage(valueSet)}}}
		b := openCounter(t, obj{"capabilities": obj{"textDocument": support}})
		b.slice("car")
		wantEqual(t, valueSet, b.diagnostics(withHints).Diagnostics[0].Tags, want)
	}
}

func TestLargestAgreesWithSortingAllTheSpans(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 200 {
		limit := 1 + random.IntN(8)
		spans := make([]analysis.Span, limit+1+random.IntN(50))
		for i := range spans {
			spans[i] = analysis.Span{Start: 10 * i, End: 10*i + random.IntN(10)}
		}
		got := largest(spans, limit)
		slices.SortStableFunc(spans, func(a, b analysis.Span) int { return (b.End - b.Start) - (a.End - a.Start) })
		wantEqual(t, "the largest", got, spans[:limit])
	}
}

func TestNotesAreShownToAnyClient(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:unknown", "(define x (mystery 1))\n(cons x 2)\n")
	notes := b.slice("car").Notes
	if len(notes) == 0 {
		t.Fatal("no note on an unknown name")
	}
	first := b.diagnostics(withHints).Diagnostics[0]
	wantEqual(t, "severity", first.Severity, lsp.DiagnosticSeverityInformation)
	wantEqual(t, "note", []any{b.uri, first.Range, first.Message}, []any{notes[0].URI, notes[0].Range, strings.TrimSpace(notes[0].Message + " " + notes[0].Remedy)})
}

func TestNotesThatAreLeftOutAreCounted(t *testing.T) {
	const causes = 130
	text := "(list"
	for i := range causes {
		text += fmt.Sprintf(" (mystery%d)", i)
	}
	b := startBinary(t).initialize(tokenClient).open("untitled:unknown", "(define unused 1)\n"+text+")")
	got := b.slice("all")
	wantEqual(t, "notes", []int{len(got.Notes), got.MoreNotes}, []int{100, causes - 100})
	wantContains(t, b.diagnostics(withHints).Diagnostics[maxNotes].Message, fmt.Sprint(causes-maxNotes, " more"))
}

func TestAClientThatRendersSlicesGetsThemInsteadOfHintsAndTokens(t *testing.T) {
	e := startBinary(t)
	answer := e.call("initialize", obj{"capabilities": tokenClient["capabilities"], "initializationOptions": obj{"rendersSlices": true}})
	wantEqual(t, "the token provider", object(answer.body).has("capabilities.semanticTokensProvider"), false)
	b := e.open("untitled:rendered", counter)
	for _, want := range []bool{true, false} {
		wantEqual(t, "status", decode[protocol.StatusParams](t, b.next(protocol.MethodStatus)), protocol.StatusParams{URI: b.uri, Analysing: want})
	}
	for range 2 {
		reply := b.slice("car")
		wantEqual(t, "didSlice", b.shownSlice(), reply)
	}
	b.edit(0, 0, ")\n")
	b.wantFaded(b.shownSlice().Faded, "(+ chars 1)", "(+ lines 1)")
	shown := b.diagnostics(nil)
	wantEqual(t, "errors and hints", []bool{shown.hasError(), withHints(shown)}, []bool{true, false})
	b.command("clear", nil)
	wantEqual(t, "didSlice after clear", b.didSlice(), nil)
	b.barrier()
	for _, m := range b.drain() {
		if strings.Contains(m.method, "semanticTokens") {
			t.Errorf("got %s", m.method)
		}
	}
}

func TestAClientThatDrawsOnlyWhatIsFadedIsNotSentTheRegions(t *testing.T) {
	e := startBinary(t)
	e.call("initialize", focusClient)
	b := e.open("untitled:faded", counter)
	reply := b.slice("car")
	wantEqual(t, "regions in the reply", len(reply.Dimmed) > 0, true)
	reply.Dimmed = nil
	wantEqual(t, "didSlice", b.shownSlice(), reply)
}
