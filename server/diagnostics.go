package server

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	lsp "go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"schemeslice/analysis"
)

// VS Code draws only the first 500 diagnostics of a file, over all extensions.
// Where tokens carry the whole dimming, these leave room for the errors.
const (
	maxHints = 300
	maxNotes = 50
)

// diagnostics lists the errors first, so that they are never the ones cut off.
func (s *server) diagnostics(r *run, shown scene) *lsp.PublishDiagnosticsParams {
	list := errorDiagnostics(r)
	if shown.view != nil {
		notes, hints := shown.slice.Notes, shown.fadedSpans(shown.file)
		notes = slices.DeleteFunc(slices.Clone(notes), func(note analysis.Note) bool { return note.File != shown.file })
		more := shown.slice.MoreNotes
		if s.client.refreshesTokens {
			more += max(0, len(notes)-maxNotes)
			notes, hints = notes[:min(len(notes), maxNotes)], largest(hints, maxHints)
		}
		list = slices.Grow(list, len(notes)+1+len(hints))
		for _, note := range notes {
			message := strings.TrimSpace(note.Message + " " + note.Remedy)
			list = append(list, diagnostic(shown.program.rangeOf(note.Span), lsp.DiagnosticSeverityInformation, message))
		}
		if more > 0 && shown.file == 0 {
			message := fmt.Sprintf("The slice has more notes than are shown: %d more, which affect it less.", more)
			list = append(list, diagnostic(shown.program.rangeOf(shown.slice.Target.Span), lsp.DiagnosticSeverityInformation, message))
		}
		if shown.advice != nil && shown.file == 0 {
			list = append(list, diagnostic(shown.program.rangeOf(shown.slice.Target.Span), lsp.DiagnosticSeverityInformation, shown.advice.Message))
		}
		hint := diagnostic(lsp.Range{}, lsp.DiagnosticSeverityHint, wording[shown.slice.Direction].hint+shown.subject())
		if s.client.fadesTags {
			hint.Tags = lsp.NewDiagnosticTags(lsp.DiagnosticTagUnnecessary)
		}
		for _, span := range hints {
			hint.Range = shown.program.rangeOf(span)
			list = append(list, hint)
		}
	}
	return &lsp.PublishDiagnosticsParams{URI: uri.URI(r.uri), Version: lsp.NewOptional(r.version), Diagnostics: list}
}

// errorDiagnostics lists the syntax errors of a run, or why it failed.
func errorDiagnostics(r *run) []lsp.Diagnostic {
	if r.err != nil {
		place, message := lsp.Range{}, r.err.Error()
		if fault, ok := errors.AsType[*analysis.Error](r.err); ok && fault.File == 0 {
			place, message = r.text.Range(fault.Start, fault.End), fault.Cause
		}
		return []lsp.Diagnostic{diagnostic(place, lsp.DiagnosticSeverityError, message)}
	}
	list := []lsp.Diagnostic{}
	if fault := r.result.undeclared; fault != nil {
		list = append(list, diagnostic(lsp.Range{}, lsp.DiagnosticSeverityError, "The project's declarations are not used: "+fault.Error()))
	}
	for _, fault := range r.result.Errors() {
		if fault.File == 0 {
			list = append(list, diagnostic(r.result.rangeOf(fault.Span), lsp.DiagnosticSeverityError, fault.Message))
		}
	}
	return list
}

func diagnostic(place lsp.Range, severity lsp.DiagnosticSeverity, message string) lsp.Diagnostic {
	return lsp.Diagnostic{Range: place, Severity: severity, Source: lsp.NewOptional(name), Message: lsp.String(printable(message))}
}

// largest is all the spans if they are few, and else the largest, largest first.
// Of two of one size the earlier wins.
func largest(spans []analysis.Span, limit int) []analysis.Span {
	if len(spans) <= limit {
		return spans
	}
	size := func(span analysis.Span) int { return span.End - span.Start }
	best, toBeat := make([]analysis.Span, 0, 2*limit), -1
	prune := func() {
		slices.SortFunc(best, func(a, b analysis.Span) int { return cmp.Or(size(b)-size(a), a.Start-b.Start) })
		best, toBeat = best[:limit], size(best[limit-1])
	}
	for _, span := range spans {
		if size(span) <= toBeat {
			continue
		}
		if best = append(best, span); len(best) == cap(best) {
			prune()
		}
	}
	prune()
	return best
}
