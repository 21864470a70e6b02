package server

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

type hoverResult struct {
	Contents struct{ Kind, Value string }
}

func (b *buffer) hoverAt(code string) string {
	b.t.Helper()
	return decode[hoverResult](b.t, b.call("textDocument/hover", b.params(obj{"position": b.at(code)}))).Contents.Value
}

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
	for want, client := range map[int]obj{pairs: plainClient, maxHints: tokenClient} {
		b := startBinary(t).initialize(client).open("untitled:many", text.String())
		faded := b.slice("all").Faded
		shown := b.diagnostics(withHints)
		if want == pairs {
			want = max(pairs, len(faded))
		}
		wantEqual(t, "hints", len(shown.hints()), want)
		wantEqual(t, "the error comes first", shown.hasError(), true)
		b.wantFaded(shown.hints(), "(list 'the 'largest)", "(car (cons 1 0))")
		wantEqual(t, "tokens", len(b.tokens("full", nil).Data), protocol.TokenFields*len(faded))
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
	wantEqual(t, "note", protocol.Note{URI: b.uri, Range: first.Range, Message: first.Message}, notes[0])
}

type tokenResult struct {
	ResultID string
	Data     []uint32
	Edits    []struct {
		Start, DeleteCount int
		Data               []uint32
	}
}

func (b *buffer) tokens(kind string, more obj) tokenResult {
	b.t.Helper()
	return decode[tokenResult](b.t, b.call("textDocument/semanticTokens/"+kind, b.params(more)))
}

func (b *buffer) tokenTexts(data []uint32) []string {
	var ranges []lsp.Range
	var at lsp.Position
	for token := range slices.Chunk(data, protocol.TokenFields) {
		if token[0] > 0 {
			at = lsp.Position{Line: at.Line + token[0]}
		}
		at.Character += token[1]
		ranges = append(ranges, lsp.Range{Start: at, End: lsp.Position{Line: at.Line, Character: at.Character + token[2]}})
		wantEqual(b.t, "type and modifiers", token[3:], []uint32{0, 1})
	}
	return b.textsOf(ranges)
}

const twoParts = "(cons (list \"é😀\"\n            2)\n      (list 3\n            4))\n"

func TestSemanticTokens(t *testing.T) {
	b := startBinary(t).initialize(tokenClient).open("untitled:tokens", twoParts)
	wantContains(t, string(b.call("textDocument/semanticTokens/full", b.params(nil)).body), `"data":[]`)

	b.slice("cdr")
	b.next("workspace/semanticTokens/refresh")
	full := b.tokens("full", nil)
	wantEqual(t, "tokens", b.tokenTexts(full.Data), []string{`(list "é😀"`, "2)"})
	secondLine := lsp.Range{Start: lsp.Position{Line: 1}, End: lsp.Position{Line: 2}}
	wantEqual(t, "range", b.tokenTexts(b.tokens("range", obj{"range": secondLine}).Data), []string{"2)"})

	for _, step := range []struct {
		act  func()
		want []string
	}{
		{func() {}, []string{`(list "é😀"`, "2)"}},
		{func() { b.replace("2)", "22)") }, []string{`(list "é😀"`, "22)"}},
		{func() { b.slice("car") }, []string{"(list 3", "4)"}},
		{func() { b.command("clear", nil) }, []string{}},
	} {
		step.act()
		delta := b.tokens("full/delta", obj{"previousResultId": full.ResultID})
		if delta.Edits == nil {
			t.Fatalf("got %+v, want a delta", delta)
		}
		for _, edit := range delta.Edits {
			full.Data = slices.Replace(full.Data, edit.Start, edit.Start+edit.DeleteCount, edit.Data...)
		}
		full.ResultID = delta.ResultID
		wantEqual(t, "tokens after the delta", b.tokenTexts(full.Data), step.want)
	}

	b.slice("car")
	wantEqual(t, "a delta from a forgotten set", b.tokenTexts(b.tokens("full/delta", obj{"previousResultId": "?"}).Data), []string{"(list 3", "4)"})
}

func TestCodeActionsOfferThePathsThatTheValueHas(t *testing.T) {
	b := startBinary(t).initialize(tokenClient).open("untitled:actions", "(define n (+ 1 2))\n(cons n (cons 3 4))\n")
	b.diagnostics(nil)
	type action struct {
		Title   string
		Command obj
	}
	offered := func(code string, context obj) map[string]obj {
		params := b.params(obj{"range": lsp.Range{Start: b.at(code), End: b.at(code)}, "context": context})
		byTitle := map[string]obj{}
		for _, a := range decode[[]action](t, b.call("textDocument/codeAction", params)) {
			byTitle[a.Title] = a.Command
		}
		return byTitle
	}
	pair, number := offered("(cons n", obj{}), offered("(+ 1 2)", obj{})
	for title, want := range map[string][2]bool{
		"Slice on the whole value": {true, true},
		"Slice forward from here":  {true, true},
		"Slice on car":             {true, false},
		"Slice on cadr":            {true, false},
		"Slice on caar":            {false, false},
		"Clear slice":              {false, false},
	} {
		wantEqual(t, title, [2]bool{pair[title] != nil, number[title] != nil}, want)
	}
	wantEqual(t, "actions on save", len(offered("(cons n", obj{"only": []string{"source.fixAll"}})), 0)

	slice := decode[protocol.SliceResult](t, b.call("workspace/executeCommand", pair["Slice on cadr"]))
	b.wantFaded(slice.Faded, "(+ 1 2)", "3")
	decode[any](t, b.call("workspace/executeCommand", offered("(cons n", obj{})["Clear slice"]))
	wantEqual(t, "hover after clear", b.hoverAt("3"), "")
}

func TestCodeActionsAreBareCommandsForAClientWithoutLiterals(t *testing.T) {
	b := openCounter(t, plainClient)
	b.diagnostics(nil)
	reply := b.call("textDocument/codeAction", b.params(obj{"range": lsp.Range{Start: b.at("100"), End: b.at("100")}, "context": obj{}}))
	wantEqual[any](t, "command", decode[[]obj](t, reply)[0]["command"], "schemeslice.slice")
}

func TestHoverGivesTheDemand(t *testing.T) {
	b := openCounter(t, plainClient)
	wantEqual(t, "hover without a slice", b.hoverAt("100"), "")
	b.slice("car")
	wantEqual(t, "kept", strings.HasPrefix(b.hoverAt("100"), "needed"), true)
	wantEqual(t, "dimmed", strings.HasPrefix(b.hoverAt("200"), "not needed"), true)
	wantContains(t, b.hoverAt("200"), "Slice on car of ")
}

func TestHoverTextStaysText(t *testing.T) {
	markdown := obj{"capabilities": obj{"textDocument": obj{"hover": obj{"contentFormat": []string{"markdown", "plaintext"}}}}}
	b := startBinary(t).initialize(markdown).open("untitled:hostile", "(cons \"[a](command:b)\x1b[2J\u202e\" 1)")
	b.slice("car")
	got := decode[hoverResult](t, b.call("textDocument/hover", b.params(obj{"position": b.at("1)")}))).Contents
	wantEqual(t, "kind", got.Kind, "plaintext")
	wantContains(t, got.Value, "[a](command:b)")
	for _, text := range []string{got.Value, b.diagnostics(withHints).Diagnostics[0].Message} {
		if strings.ContainsAny(text, "\x1b\u202e") {
			t.Errorf("%q holds a control character", text)
		}
	}
}

func TestFoldsHideOnlyDimmedCode(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:folds",
		"(define (unused)\n  1) ; gone\n(cons (list 1\n  2\n  3) 4)\n")
	type fold struct{ StartLine, EndLine int }
	folds := func() []fold { return decode[[]fold](t, b.call("textDocument/foldingRange", b.params(nil))) }
	wantEqual(t, "folds without a slice", folds(), nil)
	b.slice("cdr")
	wantEqual(t, "folds", folds(), []fold{{0, 1}, {2, 3}})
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

func TestSettings(t *testing.T) {
	e := startBinary(t)
	e.answerWith(func(string) obj { return obj{"result": []any{nil}} })
	e.initialize(obj{
		"capabilities":          obj{"workspace": obj{"configuration": true}},
		"initializationOptions": obj{"settings": obj{"defaultCriterion": "car"}},
	})
	e.next("workspace/configuration")
	b := e.open("untitled:settings", "(define p (list 1))\n(define q (mystery p))\n(cons (car p) 2)\n")
	first := b.slice("")
	wantEqual(t, "from the options", first.Criterion, "car")
	b.wantFaded(first.Faded, "(mystery p)", "(list 1)")

	e.answerWith(func(string) obj { return obj{"result": []any{obj{"unknown": "worst"}}} })
	b.diagnostics(withHints)
	b.notify("workspace/didChangeConfiguration", obj{"settings": nil})
	b.wantFaded(b.diagnostics(nil).hints(), "2", "(mystery p)")

	b.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"defaultCriterion": "cdr", "loadPath": 3}}})
	wantContains(t, string(b.next("window/showMessage").body), "schemeslice.loadPath is ignored: it must be a list")
	wantEqual(t, "pushed", b.slice("").Criterion, "cdr")
}
