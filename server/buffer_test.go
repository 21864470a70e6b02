package server

import (
	"context"
	"encoding/json"
	"maps"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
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
	plainClient     = obj{"capabilities": obj{}}
	renderingClient = obj{"capabilities": obj{}, "initializationOptions": obj{"rendersSlices": true}}
	tokenClient     = obj{"capabilities": obj{
		"workspace": obj{"semanticTokens": obj{"refreshSupport": true}},
		"textDocument": obj{
			"semanticTokens": obj{"requests": obj{"full": obj{"delta": true}}},
			"codeAction":     obj{"codeActionLiteralSupport": obj{}},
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
	cold, err := sliceOn(context.Background(), &analysed{Program: program}, target, got.Criterion)
	must(b.t, err)
	rangeOf := func(span analysis.Span) lsp.Range {
		return lsp.Range{Start: b.position(span.Start), End: b.position(span.End)}
	}
	dimmed := []protocol.Region{}
	for _, region := range cold.Dimmed {
		dimmed = append(dimmed, protocol.Region{Range: rangeOf(region.Span), Kind: string(region.Kind)})
	}
	wantEqual(b.t, "version", got.Version, b.version)
	wantEqual(b.t, "target", got.Target.Range, rangeOf(cold.Target.Span))
	wantEqual(b.t, "counts", []int{got.Kept, got.Expressions}, []int{cold.Kept, cold.Expressions})
	wantEqual(b.t, "dimmed", got.Dimmed, dimmed)
}

const defaultTarget = -1

type published struct {
	URI         string
	Version     int32
	Slice       *protocol.SliceResult
	Diagnostics []struct {
		Range    lsp.Range
		Severity lsp.DiagnosticSeverity
		Tags     []lsp.DiagnosticTag
		Message  string
	}
	order int
}

func (p published) hints() (ranges []lsp.Range) {
	for _, d := range p.Diagnostics {
		if d.Severity == lsp.DiagnosticSeverityHint && reflect.DeepEqual(d.Tags, []lsp.DiagnosticTag{lsp.DiagnosticTagUnnecessary}) {
			ranges = append(ranges, d.Range)
		}
	}
	return ranges
}

func (p published) hasError() bool {
	return len(p.Diagnostics) > 0 && p.Diagnostics[0].Severity == lsp.DiagnosticSeverityError
}

// publication waits for a notification about the buffer's present text.
func (b *buffer) publication(method string, wanted func(published) bool) (p published) {
	b.t.Helper()
	for {
		m := b.take(method+" for "+b.uri, func(m message) bool {
			return m.method == method && strings.Contains(string(m.body), `"uri":"`+b.uri+`"`)
		})
		if p = decode[published](b.t, m); p.URI == b.uri && p.Version == b.version && (wanted == nil || wanted(p)) {
			p.order = m.order
			return p
		}
	}
}

func (b *buffer) diagnostics(wanted func(published) bool) published {
	b.t.Helper()
	return b.publication("textDocument/publishDiagnostics", wanted)
}

func withHints(p published) bool    { return len(p.hints()) > 0 }
func withoutHints(p published) bool { return !withHints(p) }

func (b *buffer) didSlice() *protocol.SliceResult {
	b.t.Helper()
	return b.publication(protocol.MethodDidSlice, nil).Slice
}

// shownSlice is didSlice where there must be a slice.
func (b *buffer) shownSlice() protocol.SliceResult {
	b.t.Helper()
	slice := b.didSlice()
	if slice == nil {
		b.t.Fatalf("the slice was dropped on %q", b.text)
	}
	return *slice
}

func decode[T any](t testing.TB, m message) (value T) {
	t.Helper()
	if m.err != nil {
		t.Fatalf("error %d: %s", m.err.Code, m.err.Message)
	}
	if len(m.body) > 0 {
		must(t, json.Unmarshal(m.body, &value))
	}
	return value
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantEqual[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func wantContains(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("%q does not contain %q", got, want)
	}
}

func wantError(t testing.TB, m message, code jsonrpc2.Code, text string) message {
	t.Helper()
	if m.err == nil {
		t.Fatalf("got %s, want error %d", m.body, code)
	}
	wantEqual(t, "the code of "+m.err.Message, m.err.Code, code)
	wantContains(t, m.err.Message, text)
	return m
}

const requestFailed = jsonrpc2.Code(lsp.LSPErrorCodesRequestFailed)

// A gate holds up the analysis of any text that says "slow" until it is opened.
type gate struct {
	entered, cancelled chan struct{}
	opened             chan struct{}
}

func startGated(t *testing.T, client obj) (*editor, *gate) {
	t.Helper()
	g := &gate{entered: make(chan struct{}, 16), cancelled: make(chan struct{}, 16), opened: make(chan struct{})}
	return startInProcess(t, func(s *server) {
		s.analyze = func(ctx context.Context, source *analysis.Source, options analysis.Options) (*analysis.Program, error) {
			if strings.Contains(source.Text(), "slow") {
				g.entered <- struct{}{}
				select {
				case <-g.opened:
				case <-ctx.Done():
					g.cancelled <- struct{}{}
					return nil, ctx.Err()
				}
			}
			return analysis.Analyze(ctx, source, options)
		}
	}).initialize(client), g
}

const slowCounter = counter + "; slow\n"
