package cli

import (
	"fmt"
	"slices"

	"schemeslice/analysis"
)

// A message is a syntax error or a note.
type message struct {
	analysis.Note
	severity string
}

// notes are the assumptions of one slice or of several.
type notes struct {
	list []analysis.Note
	// more counts those that are left out. Of several slices, it is a lower bound.
	more int
}

// notesOf lists each cause once, at the place that the first slice gives it.
func notesOf(all ...*analysis.Slice) (n notes) {
	seen := map[string]bool{}
	for _, slice := range all {
		for _, note := range slice.Notes {
			if !seen[note.Message] {
				seen[note.Message], n.list = true, append(n.list, note)
			}
		}
		n.more = max(n.more, len(slice.Notes)+slice.MoreNotes)
	}
	n.more = max(0, n.more-len(n.list))
	return n
}

// messages lists a program's syntax errors and then the notes.
func (n notes) messages(program *analysis.Program) (messages []message) {
	for _, fault := range program.Errors() {
		messages = append(messages, message{fault, "error"})
	}
	for _, note := range n.list {
		if !slices.Contains(program.Errors(), note) {
			messages = append(messages, message{note, "note"})
		}
	}
	return messages
}

// lines writes the messages as compilers do, each with its remedy under it.
func (n notes) lines(program *analysis.Program) (lines []string) {
	files := program.Files()
	for _, m := range n.messages(program) {
		line := fmt.Sprintf("%s: %s: %s", placeOf(files, m.Span), m.severity, m.Message)
		if m.Remedy != "" {
			line += "\n    " + m.Remedy
		}
		lines = append(lines, printable(line))
	}
	if n.more > 0 {
		lines = append(lines, printable(fmt.Sprintf("%s: note: and %d more", files[0].Name(), n.more)))
	}
	return lines
}

func (a *app) sayNotes(program *analysis.Program, n notes) {
	for _, line := range n.lines(program) {
		a.say("%s", line)
	}
}

func placeOf(files []*analysis.Source, span analysis.Span) string {
	line, column := files[span.File].Position(span.Start)
	return fmt.Sprintf("%s:%d:%d", files[span.File].Name(), line, column)
}
