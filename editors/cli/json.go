package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"

	"schemeslice/analysis"
	"schemeslice/analysis/spans"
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
	Demand   string          `json:"demand"`
	Reason   analysis.Reason `json:"reason"`
	Sentence string          `json:"sentence"`
}

type jsonCall struct {
	jsonName
	Expressions int `json:"expressions"`
	Kept        int `json:"kept"`
}

type jsonInput struct {
	File string `json:"file"`
	jsonName
	Demand string `json:"demand"`
}

type jsonHolder struct {
	Reason      analysis.Reason `json:"reason"`
	Expressions int             `json:"expressions"`
}

type jsonAdvice struct {
	Message string         `json:"message"`
	Holders []jsonHolder   `json:"holders"`
	Scope   analysis.Scope `json:"scope,omitempty"`
}

type jsonFile struct {
	File     string       `json:"file"`
	Dimmed   []jsonRegion `json:"dimmed"`
	Origins  []jsonSpan   `json:"origins"`
	Affected []jsonSpan   `json:"affected,omitzero"`
}

type jsonSlice struct {
	jsonFile
	Direction   analysis.Direction `json:"direction"`
	Criterion   string             `json:"criterion"`
	Target      jsonTarget         `json:"target"`
	Expressions int                `json:"expressions"`
	Kept        int                `json:"kept"`
	Scope       analysis.Scope     `json:"scope"`
	Procedure   *jsonCall          `json:"procedure,omitempty"`
	Enclosing   []jsonName         `json:"enclosing"`
	Inputs      []jsonInput        `json:"inputs"`
	Advice      *jsonAdvice        `json:"advice,omitempty"`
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

func (s *answer) filesToJSON() []jsonFile {
	origins, affected := s.Origins(), s.Affected()
	located := func(span analysis.Span) jsonSpan { return locate(s.files, span) }
	files := make([]jsonFile, len(s.files))
	for i, source := range s.files {
		files[i] = jsonFile{File: source.Name(), Dimmed: []jsonRegion{}, Origins: each(spans.InFile(i, origins...), located)}
		if s.Direction == analysis.Both {
			files[i].Affected = each(spans.InFile(i, affected...), located)
		}
	}
	for _, region := range s.Dimmed {
		file := &files[region.File]
		file.Dimmed = append(file.Dimmed, jsonRegion{located(region.Span), region.Kind})
	}
	return files
}

func (s *answer) toJSON(advice *analysis.Advice) jsonSlice {
	files := s.filesToJSON()
	named := func(e analysis.Enclosure) jsonName { return jsonName{e.Name, locate(s.files, e.Span)} }
	result := jsonSlice{
		jsonFile:    files[0],
		Direction:   s.Direction,
		Criterion:   s.Criterion.String(),
		Target:      jsonTarget{locate(s.files, s.Target.Span), s.Target.Description},
		Expressions: s.Expressions,
		Kept:        s.Kept,
		Scope:       s.Scope,
		Enclosing:   each(s.program.Enclosing(s.query.Target), named),
		Inputs: each(s.Inputs(), func(input analysis.Input) jsonInput {
			return jsonInput{files[input.File].File, jsonName{input.Name, locate(s.files, input.Span)}, input.Demand}
		}),
		jsonBasis:  notesOf(s.Slice).toJSON(s.program),
		OtherFiles: files[1:],
		Why: each(s.why, func(step analysis.Step) jsonStep {
			return jsonStep{files[step.File].File, locate(s.files, step.Span), step.Demand, step.Reason, step.Sentence}
		}),
	}
	if s.Procedure != nil {
		expressions, kept := s.Count(s.Procedure.Span)
		result.Procedure = &jsonCall{named(*s.Procedure), expressions, kept}
	}
	if advice != nil {
		result.Advice = &jsonAdvice{Message: advice.Message, Holders: each(advice.Holders, func(h analysis.Holder) jsonHolder { return jsonHolder(h) })}
		if advice.Narrower != nil {
			result.Advice.Scope = analysis.ProcedureScope
		}
	}
	return result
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
