package server

import (
	"strings"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// published is the params of publishDiagnostics or of didSlice.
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
		if d.Severity == lsp.DiagnosticSeverityHint {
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
