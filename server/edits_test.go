package server

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

func TestPositionEncodings(t *testing.T) {
	for _, encoding := range []string{"utf-16", "utf-8"} {
		e := startBinary(t)
		answer := e.call("initialize", obj{"capabilities": obj{"general": obj{"positionEncodings": []string{"utf-32", encoding}}}})
		wantEqual(t, "encoding", string(object(answer.body).at("capabilities.positionEncoding")), `"`+encoding+`"`)
		b := e.open("file:///nowhere/a.scm", "; é\r\n(list \"😀é\" (cons 'λ 22) \"😀\")\r\n")
		b.utf8 = encoding == "utf-8"
		b.replace("22", `"日本"`)
		got := b.sliceAt("(cons", "car")
		wantEqual(t, "target", b.textOf(got.Target.Range), `(cons 'λ "日本")`)
		b.wantCold(got, b.index("(cons"))
	}
}

func TestEditsOutOfRangeAreClamped(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:clamp", "(cons 1\r\n")
	at := func(line, character uint32) lsp.Position { return lsp.Position{Line: line, Character: character} }
	b.change(
		obj{"range": lsp.Range{Start: at(0, 99), End: at(0, 4e9)}, "text": "0"},
		obj{"range": lsp.Range{Start: at(50, 3), End: at(4e9, 0)}, "text": "(+ 2 3))"},
		obj{"range": lsp.Range{Start: at(1, 4), End: at(1, 3)}, "text": "222"},
	)
	b.text = "(cons 10\r\n(+ 222 3))"
	b.wantCold(b.slice("car"), defaultTarget)
}

func TestChangesSentTogetherEqualChangesSentApart(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	pieces := []string{"", "a", "bc", "é", "😀", "\n", "\r", "\r\n"}
	text := func(count int) (text string) {
		for range count {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}
	position := func() obj { return obj{"line": random.IntN(5), "character": random.IntN(5)} }
	for range 2000 {
		var given []obj
		for range 4 {
			given = append(given, obj{"range": obj{"start": position(), "end": position()}, "text": text(2)})
		}
		encoded, err := json.Marshal(given)
		must(t, err)
		var changes []change
		must(t, object(encoded).decode(&changes))

		const encoding = lsp.PositionEncodingKindUTF16
		before := protocol.NewMapper(text(14), encoding)
		together, apart := &document{text: before}, &document{text: before}
		together.apply(changes, encoding)
		for one := range slices.Chunk(changes, 1) {
			apart.apply(one, encoding)
		}
		if got, want := together.text.Text(), apart.text.Text(); got != want {
			t.Fatalf("%s on %q: got %q, want %q", encoded, before.Text(), got, want)
		}
	}
}

func TestDocumentsAreApart(t *testing.T) {
	e := startBinary(t).initialize(plainClient)
	var buffers []*buffer
	for i := range 20 {
		buffers = append(buffers, e.open(fmt.Sprint("untitled:Untitled-", i), strings.Repeat("\n", i)+counter))
	}
	for i, b := range buffers {
		b.askCommand("slice", obj{"criterion": []string{"car", "cdr"}[i%2]})
	}
	parts := []string{"(+ chars 1)", "(+ lines 1)"}
	for i, b := range buffers {
		b.wantFaded(b.diagnostics(withHints).hints(), parts[i%2], parts[1-i%2])
	}
}

const nested = "(define (f a b)\n  (list (cons (+ a 1) (* b 2))\n        (cons b a)))\n(f 1 2)\n"

func pickNested(t *testing.T) *buffer {
	t.Helper()
	b := startBinary(t).initialize(renderingClient).open("untitled:nested", nested)
	b.sliceAt("(cons (+", "car")
	b.shownSlice()
	return b
}

func TestThePickFollowsEdits(t *testing.T) {
	b := pickNested(t)
	for _, edit := range []func(){
		func() { b.edit(0, 0, "(define unused 0)\n") },
		func() { b.replace("(+ a 1)", "(+ a a 1)") },
		func() { b.edit(b.index("(cons (+"), b.index("(cons (+"), "(cons 0 0) ") },
		func() { b.rewrite("(define first 1)\n" + b.text + "(f 3 4)\n") },
		func() { b.rewrite(strings.ReplaceAll(b.text, " (", "\n (")) },
	} {
		edit()
		got := b.shownSlice()
		wantEqual(t, "criterion", got.Criterion, "car")
		b.wantCold(got, strings.LastIndex(b.text[:b.index("(+ a")], "(cons"))
	}
}

func TestAPickOnAProcedureSurvivesItsRenaming(t *testing.T) {
	b := pickNested(t)
	b.sliceAt("(f a b)", "cadr")
	b.shownSlice()
	b.replace("(f a b)", "(g a b)")
	b.replace("(f 1 2)", "(g 1 2)")
	b.wantCold(b.shownSlice(), b.index("(g a b)"))
}

func TestThePickComesBackAfterHalfTypedText(t *testing.T) {
	for _, test := range []struct{ old, half string }{
		{"(list ", `(list "`},
		{"(list ", "(list #|"},
		{"(* b 2))", "(* b (- "},
		{"(list (", "(list "},
	} {
		b := pickNested(t)
		start := b.index(test.old)
		kept := 0
		for kept < min(len(test.old), len(test.half)) && test.old[kept] == test.half[kept] {
			kept++
		}
		b.edit(start+kept, start+len(test.old), test.half[kept:])
		wantEqual(t, "an error for "+test.half, b.diagnostics(nil).hasError(), true)
		b.edit(start+kept, start+len(test.half), test.old[kept:])
		b.wantCold(b.shownSlice(), b.index("(cons (+"))
		for _, m := range b.drain() {
			if m.method == protocol.MethodDidSlice && decode[published](t, m).Slice == nil {
				t.Errorf("the dimming flashed off at %q", test.half)
			}
		}
	}
}

func TestTheSliceIsOffWhileTheTargetIsCommentedOut(t *testing.T) {
	b := pickNested(t)
	b.edit(b.index("(cons (+"), b.index("(cons (+"), ";")
	wantEqual(t, "didSlice", b.didSlice(), nil)
	b.replace(";", "")
	b.wantCold(b.shownSlice(), b.index("(cons (+"))
}

func TestDeletingTheTargetEndsTheSlice(t *testing.T) {
	b := pickNested(t)
	b.replace("(cons (+ a 1) (* b 2))\n        ", "")
	wantEqual(t, "didSlice", b.didSlice(), nil)
}

func TestAWaitingPickFollowsEditsAndStaleWorkIsCancelled(t *testing.T) {
	e, g := startGated(t, plainClient)
	b := e.open("untitled:stale", slowCounter)
	id := b.askCommand("slice", obj{"position": b.at("(+ lines 1)")})
	<-g.entered
	b.edit(0, 0, "\n\n")
	<-g.cancelled
	b.replace("slow", "fast")
	b.wantCold(decode[protocol.SliceResult](t, b.reply(id)), b.index("(+ lines 1)"))
}

func TestARequestThatAnEditOvertakesIsAnsweredInItsOwnPositions(t *testing.T) {
	e, g := startGated(t, tokenClient)
	b := e.open("untitled:overtaken", "; fast\n(cons (+ 1 2)\n      (list 3\n            4))\n")
	b.slice("car")
	b.replace("fast", "slow")
	<-g.entered
	asked := *b
	tokens := b.ask("textDocument/semanticTokens/full", b.params(nil))
	folds := b.ask("textDocument/foldingRange", b.params(nil))
	hover := b.ask("textDocument/hover", b.params(obj{"position": b.at("(+ 1")}))
	why := b.askCommand("why", obj{"position": b.at("(+ 1")})
	gone := b.askCommand("why", obj{"position": b.at("slow")})
	actions := b.ask("textDocument/codeAction", b.params(obj{"range": lsp.Range{Start: b.at("(+ 1"), End: b.at("(+ 1")}, "context": obj{}}))
	b.replace("slow", "fast\n\n")

	wantEqual(t, "tokens", asked.tokenTexts(decode[tokenResult](t, b.reply(tokens)).Data), []string{"(list 3", "4)"})
	wantContains(t, string(b.reply(folds).body), `"startLine":2`)
	wantEqual(t, "hover", asked.textOf(decode[struct{ Range lsp.Range }](t, b.reply(hover)).Range), "(+ 1 2)")
	// A command's answer, and a command to come, are about the text as it is now.
	steps := decode[protocol.WhyResult](t, b.reply(why)).Steps
	wantEqual(t, "the last step", b.textOf(steps[len(steps)-1].Range), "(+ 1 2)")
	wantError(t, b.reply(gone), requestFailed, "deleted")
	wantContains(t, string(b.reply(actions).body), `"position":{"line":3,"character":6}`)
}

func TestRequestsAreAnsweredWhileAnAnalysisRuns(t *testing.T) {
	e, g := startGated(t, obj{"capabilities": obj{"window": obj{"workDoneProgress": true}}})
	slow := e.open("untitled:big", slowCounter)
	<-g.entered
	wantEqual(t, "hover", slow.hoverAt("100"), "")
	id := slow.askCommand("slice", nil)
	other := e.open("untitled:small", counter)
	other.wantCold(other.slice("car"), defaultTarget)
	actions := slow.call("textDocument/codeAction", slow.params(obj{"range": lsp.Range{}, "context": obj{}}))
	wantContains(t, string(actions.body), "Slice on the whole value")

	begin := e.take("progress", func(m message) bool { return m.method == "$/progress" && strings.Contains(string(m.body), `"big"`) })
	wantContains(t, string(begin.body), `"kind":"begin"`)
	token := string(object(begin.body).at("token"))
	aboutToken := func(m message) bool { return strings.Contains(string(m.body), token) }
	wantEqual(t, "what came before", e.take("the token", aboutToken).method, "window/workDoneProgress/create")
	close(g.opened)
	decode[any](t, e.reply(id))
	wantContains(t, string(e.take("the end", aboutToken).body), `"kind":"end"`)
}

func TestOnlyEditsInABurstAreDebouncedAndAPickDoesNotWait(t *testing.T) {
	type analysisOf struct{ previous, result *analysis.Program }
	analyses := make(chan analysisOf, 100)
	b := startInProcess(t, func(s *server) {
		s.debounce = 2 * hangTimeout
		s.analyze = func(ctx context.Context, source *analysis.Source, options analysis.Options) (*analysis.Program, error) {
			program, err := analysis.Analyze(ctx, source, options)
			analyses <- analysisOf{options.Previous, program}
			return program, err
		}
	}).initialize(plainClient).open("untitled:burst", counter)
	b.diagnostics(nil)
	b.edit(0, 0, "; after a pause\n")
	b.diagnostics(nil)
	for range 20 {
		b.edit(0, 0, " ")
		b.tokens("full", nil)
	}
	b.wantCold(b.slice("car"), defaultTarget)
	wantEqual(t, "analyses", len(analyses), 3)
	if first, second := <-analyses, <-analyses; second.previous != first.result {
		t.Error("the second analysis was not given the first")
	}
}
