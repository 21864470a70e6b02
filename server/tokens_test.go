package server

import (
	"slices"
	"testing"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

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
