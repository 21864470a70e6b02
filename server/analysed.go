package server

import (
	"slices"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// A file is one text of a program.
type file struct {
	uri      string
	realPath string
	text     *protocol.Mapper
	// version means something only if the file is open.
	version int32
	open    bool
}

// An analysed is a program and its files, in the order of Program.Files. It is
// immutable.
type analysed struct {
	*analysis.Program
	files []file
	// undeclared is why the project's declarations were not used, if they are bad.
	undeclared error
}

func (doc *document) file() file {
	return file{uri: doc.uri, realPath: doc.realPath, text: doc.text, version: doc.version, open: true}
}

func (a *analysed) rangeOf(span analysis.Span) lsp.Range {
	return a.files[span.File].text.Range(span.Start, span.End)
}

func (a *analysed) source(span analysis.Span) string {
	return a.files[span.File].text.Text()[span.Start:span.End]
}

func (a *analysed) describe(target analysis.Target) protocol.Target {
	return protocol.Target{Range: a.rangeOf(target.Span), Description: printable(target.Description)}
}

// procedureOf is nil for a slice of the whole program.
func (a *analysed) procedureOf(slice *analysis.Slice) *protocol.Procedure {
	if slice.Procedure == nil {
		return nil
	}
	procedure := &protocol.Procedure{Name: slice.Procedure.Name, Range: a.rangeOf(slice.Procedure.Span)}
	procedure.Expressions, procedure.Kept = slice.Count(slice.Procedure.Span)
	return procedure
}

// indexOf is the number that a document has among the files, or -1.
func (a *analysed) indexOf(doc *document) int {
	return slices.IndexFunc(a.files, func(f file) bool { return f.open && f.uri == doc.uri })
}

// size is the length of all the files.
func (a *analysed) size() (size int) {
	for _, f := range a.files {
		size += len(f.text.Text())
	}
	return size
}
