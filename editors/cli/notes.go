package cli

import (
	"fmt"

	"schemeslice/analysis"
)

// A message is a syntax error or a note.
type message struct {
	analysis.Note
	severity string
}

// messagesOf lists a program's syntax errors and then the notes, each once.
func messagesOf(program *analysis.Program, notes []analysis.Note) []message {
	var messages []message
	seen := map[analysis.Note]bool{}
	add := func(severity string, notes []analysis.Note) {
		for _, note := range notes {
			if !seen[note] {
				seen[note] = true
				messages = append(messages, message{note, severity})
			}
		}
	}
	add("error", program.Errors())
	add("note", notes)
	return messages
}

// noteLines writes messages as compilers do.
func noteLines(program *analysis.Program, notes []analysis.Note) []string {
	files := program.Files()
	var lines []string
	for _, m := range messagesOf(program, notes) {
		lines = append(lines, printable(fmt.Sprintf("%s: %s: %s", placeOf(files, m.Span), m.severity, m.Message)))
	}
	return lines
}

func (a *app) sayNotes(program *analysis.Program, notes []analysis.Note) {
	for _, line := range noteLines(program, notes) {
		a.say("%s", line)
	}
}

func placeOf(files []*analysis.Source, span analysis.Span) string {
	line, column := files[span.File].Position(span.Start)
	return fmt.Sprintf("%s:%d:%d", files[span.File].Name(), line, column)
}
