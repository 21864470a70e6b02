package server

import (
	"context"
	"maps"
	"strings"
	"testing"
	"unicode/utf16"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// counter is the paper's first example.
const counter = `(define (count-text text lines chars)
  (cond ((null? text) (cons lines chars))
        ((char=? (car text) #\newline) (count-text (cdr text) (+ lines 1) (+ chars 1)))
        (else (count-text (cdr text) lines (+ chars 2)))))
(count-text (string->list "ab\ncd\n") 100 200)
`

// The initialize params of the three kinds of client.
var (
	tagSupport      = obj{"tagSupport": obj{"valueSet": []int{1, 2}}}
	plainClient     = obj{"capabilities": obj{"textDocument": obj{"publishDiagnostics": tagSupport}}}
	renderingClient = obj{"capabilities": obj{}, "initializationOptions": obj{"rendersSlices": true}}
	// focusClient is as our own editors are.
	focusClient = obj{"capabilities": obj{}, "initializationOptions": obj{"rendersSlices": true, "fadedOnly": true}}
	tokenClient = obj{"capabilities": obj{
		"workspace": obj{"semanticTokens": obj{"refreshSupport": true}},
		"textDocument": obj{
			"semanticTokens":     obj{"requests": obj{"full": obj{"delta": true}}},
			"publishDiagnostics": tagSupport,
			"codeAction":         obj{"codeActionLiteralSupport": obj{}},
		},
	}}
)

func (e *editor) initialize(params obj) *editor {
	e.t.Helper()
	decode[any](e.t, e.call("initialize", params))
	e.notify("initialized", obj{})
	return e
}

// A buffer is an editor's copy of a document. It works out positions by its own
// simple means, so as to check the server's.
type buffer struct {
	*editor
	uri     string
	text    string
	version int32
	utf8    bool
}

func (e *editor) open(uri, text string) *buffer {
	e.notify("textDocument/didOpen", obj{"textDocument": obj{"uri": uri, "languageId": "scheme", "version": 1, "text": text}})
	return &buffer{editor: e, uri: uri, text: text, version: 1}
}

func openCounter(t *testing.T, client obj) *buffer {
	t.Helper()
	return startBinary(t).initialize(client).open("untitled:counter", counter)
}

func (b *buffer) close() { b.notify("textDocument/didClose", b.params(nil)) }

func (b *buffer) params(more obj) obj {
	params := obj{"textDocument": obj{"uri": b.uri}}
	maps.Copy(params, more)
	return params
}

func (b *buffer) position(offset int) lsp.Position {
	before := b.text[:offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	column := len(line)
	if !b.utf8 {
		column = len(utf16.Encode([]rune(line)))
	}
	return lsp.Position{Line: uint32(strings.Count(before, "\n")), Character: uint32(column)}
}

func (b *buffer) offset(position lsp.Position) int {
	start := 0
	for range position.Line {
		start += strings.IndexByte(b.text[start:], '\n') + 1
	}
	if b.utf8 {
		return start + int(position.Character)
	}
	line, _, _ := strings.Cut(b.text[start:], "\n")
	return start + len(string(utf16.Decode(utf16.Encode([]rune(line))[:position.Character])))
}

func (b *buffer) index(code string) int {
	b.t.Helper()
	offset := strings.Index(b.text, code)
	if offset < 0 {
		b.t.Fatalf("%q is not in %q", code, b.text)
	}
	return offset
}

func (b *buffer) at(code string) lsp.Position { return b.position(b.index(code)) }

func (b *buffer) textOf(r lsp.Range) string { return b.text[b.offset(r.Start):b.offset(r.End)] }

func (b *buffer) textsOf(ranges []lsp.Range) []string {
	texts := []string{}
	for _, r := range ranges {
		texts = append(texts, b.textOf(r))
	}
	return texts
}

func (b *buffer) change(changes ...obj) {
	b.version++
	b.notify("textDocument/didChange", obj{"textDocument": obj{"uri": b.uri, "version": b.version}, "contentChanges": changes})
}

func (b *buffer) edit(start, end int, text string) {
	b.change(obj{"range": lsp.Range{Start: b.position(start), End: b.position(end)}, "text": text})
	b.text = b.text[:start] + text + b.text[end:]
}

func (b *buffer) replace(old, text string) {
	b.t.Helper()
	b.edit(b.index(old), b.index(old)+len(old), text)
}

func (b *buffer) rewrite(text string) {
	b.change(obj{"text": text})
	b.text = text
}

func (b *buffer) askCommand(command string, argument obj) (id int64) {
	full := obj{"uri": b.uri}
	maps.Copy(full, argument)
	return b.ask("workspace/executeCommand", obj{"command": "schemeslice." + command, "arguments": []any{full}})
}

func (b *buffer) command(command string, argument obj) message {
	b.t.Helper()
	return b.reply(b.askCommand(command, argument))
}

func (b *buffer) slice(criterion string) protocol.SliceResult {
	b.t.Helper()
	return decode[protocol.SliceResult](b.t, b.command("slice", obj{"criterion": criterion}))
}

func (b *buffer) sliceAt(code, criterion string) protocol.SliceResult {
	b.t.Helper()
	return decode[protocol.SliceResult](b.t, b.command("slice", obj{"criterion": criterion, "position": b.at(code)}))
}

// wantFaded checks pieces of code, each by its first occurrence.
func (b *buffer) wantFaded(faded []lsp.Range, dimmed, kept string) {
	b.t.Helper()
	for code, want := range map[string]bool{dimmed: true, kept: false} {
		if got := b.covers(faded, code); got != want {
			b.t.Errorf("%s dimmed: %v, want %v; the dimmed code is %q", code, got, want, b.textsOf(faded))
		}
	}
}

func (b *buffer) covers(ranges []lsp.Range, code string) bool {
	start := b.index(code)
	for _, r := range ranges {
		if b.offset(r.Start) <= start && start+len(code) <= b.offset(r.End) {
			return true
		}
	}
	return false
}

// wantCold checks a slice against one made with no server and no history.
func (b *buffer) wantCold(got protocol.SliceResult, anchor int) {
	b.t.Helper()
	program, err := analysis.Analyze(context.Background(), analysis.TextSource("cold", b.text), analysis.Options{})
	must(b.t, err)
	target := program.DefaultTarget()
	if anchor != defaultTarget {
		target, err = program.TargetAt(anchor)
		must(b.t, err)
	}
	cold, err := sliceOn(context.Background(), &analysed{Program: program}, analysis.Query{Target: target}, got.Criterion)
	must(b.t, err)
	rangeOf := func(span analysis.Span) lsp.Range {
		return lsp.Range{Start: b.position(span.Start), End: b.position(span.End)}
	}
	dimmed := []protocol.Region{}
	for _, region := range cold.Dimmed {
		dimmed = append(dimmed, protocol.Region{Range: rangeOf(region.Span), Kind: string(region.Kind)})
	}
	faded := []lsp.Range{}
	for _, span := range cold.Faded {
		faded = append(faded, rangeOf(span))
	}
	wantEqual(b.t, "version", got.Version, b.version)
	wantEqual(b.t, "target", got.Target.Range, rangeOf(cold.Target.Span))
	wantEqual(b.t, "counts", []int{got.Kept, got.Expressions}, []int{cold.Kept, cold.Expressions})
	wantEqual(b.t, "dimmed", got.Dimmed, dimmed)
	wantEqual(b.t, "faded", got.Faded, faded)
}

const defaultTarget = -1
