package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"

	"schemeslice/analysis"
)

// The types here are the JSON that scripts rely on: fields may be added, but
// not changed.

// A jsonSpan has byte offsets into the file as saved.
type jsonSpan struct {
	Start     int `json:"start"`
	End       int `json:"end"`
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

type jsonTarget struct {
	jsonSpan
	Description string `json:"description"`
}

type jsonRegion struct {
	jsonSpan
	Kind analysis.Kind `json:"kind"`
}

type jsonNote struct {
	File string `json:"file"`
	jsonSpan
	Severity string `json:"severity"`
	Message  string `json:"message"`
	Remedy   string `json:"remedy,omitempty"`
	Places   int    `json:"places,omitempty"`
}

// A jsonBasis is what an answer rests on.
type jsonBasis struct {
	Notes     []jsonNote  `json:"notes"`
	MoreNotes int         `json:"moreNotes"`
	Dialect   jsonDialect `json:"dialect"`
}

type jsonDialect struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

func dialectOf(program *analysis.Program) (d jsonDialect) {
	d.Name, d.Reason = program.Dialect()
	return d
}

func (d jsonDialect) String() string { return fmt.Sprintf("dialect: %s (%s)", d.Name, d.Reason) }

type jsonStep struct {
	File string `json:"file"`
	jsonSpan
	Demand string `json:"demand"`
}

type jsonFile struct {
	File   string       `json:"file"`
	Dimmed []jsonRegion `json:"dimmed"`
}

type jsonSlice struct {
	File        string       `json:"file"`
	Direction   string       `json:"direction"`
	Criterion   string       `json:"criterion"`
	Target      jsonTarget   `json:"target"`
	Expressions int          `json:"expressions"`
	Kept        int          `json:"kept"`
	Dimmed      []jsonRegion `json:"dimmed"`
	jsonBasis
	OtherFiles []jsonFile `json:"otherFiles"`
	Why        []jsonStep `json:"why,omitempty"`
}

func locate(files []*analysis.Source, span analysis.Span) jsonSpan {
	source := files[span.File]
	located := jsonSpan{Start: source.SavedOffset(span.Start), End: source.SavedOffset(span.End)}
	located.Line, located.Column = source.Position(span.Start)
	located.EndLine, located.EndColumn = source.Position(span.End)
	return located
}

// each converts a list, and never gives nil, which JSON would write as null.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func (n notes) toJSON(program *analysis.Program) jsonBasis {
	files := program.Files()
	list := each(n.messages(program), func(m message) jsonNote {
		return jsonNote{files[m.File].Name(), locate(files, m.Span), m.severity, m.Message, m.Remedy, m.Places}
	})
	return jsonBasis{list, n.more, dialectOf(program)}
}

func (s *answer) toJSON() jsonSlice {
	files := each(s.files, func(source *analysis.Source) jsonFile { return jsonFile{source.Name(), []jsonRegion{}} })
	for _, region := range s.Dimmed {
		file := &files[region.File]
		file.Dimmed = append(file.Dimmed, jsonRegion{locate(s.files, region.Span), region.Kind})
	}
	direction := "backward"
	if s.forward {
		direction = "forward"
	}
	return jsonSlice{
		File:        files[0].File,
		Direction:   direction,
		Criterion:   s.Criterion.String(),
		Target:      jsonTarget{locate(s.files, s.Target.Span), s.Target.Description},
		Expressions: s.Expressions,
		Kept:        s.Kept,
		Dimmed:      files[0].Dimmed,
		jsonBasis:   notesOf(s.Slice).toJSON(s.program),
		OtherFiles:  files[1:],
		Why: each(s.why, func(step analysis.Step) jsonStep {
			return jsonStep{files[step.File].File, locate(s.files, step.Span), step.Demand}
		}),
	}
}

// writeJSON writes one line. It also escapes the unsafe characters that JSON allows raw.
func writeJSON(out *bufio.Writer, value any) error {
	var encoded strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	for _, r := range encoded.String() {
		if isUnsafe(r) {
			fmt.Fprintf(out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return nil
}
