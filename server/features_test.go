package server

import (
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
	wantEqual(t, "unbidden actions", len(offered("(cons n", obj{"triggerKind": 2})), 0)
	wantEqual(t, "actions asked for", len(offered("(cons n", obj{"triggerKind": 1})), len(pair))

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
