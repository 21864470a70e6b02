package cli

import (
	"schemeslice/analysis"
	"schemeslice/analysis/cohesion"
)

// This file is the report's JSON, which scripts rely on as they do on a slice's.

type jsonCode struct {
	jsonSpan
	Text string `json:"text"`
}

type jsonPart struct {
	Criterion string     `json:"criterion"`
	Private   []jsonCode `json:"private"`
}

type jsonName struct {
	Name string `json:"name"`
	jsonSpan
}

type jsonProcedure struct {
	jsonName
	Cohesion float64    `json:"cohesion"`
	Common   []jsonCode `json:"common"`
	Shared   []jsonCode `json:"shared"`
	Parts    []jsonPart `json:"parts"`
}

type jsonReport struct {
	File             string          `json:"file"`
	Procedures       []jsonProcedure `json:"procedures"`
	Unneeded         []jsonCode      `json:"unneeded"`
	UnusedProcedures []jsonName      `json:"unusedProcedures"`
	jsonBasis
}

func (r *report) toJSON() jsonReport {
	code := func(span analysis.Span) jsonCode { return jsonCode{locate(r.files, span), textOf(r.files, span)} }
	name := func(p analysis.Procedure) jsonName { return jsonName{p.Name, locate(r.files, p.Definition)} }
	return jsonReport{
		File: r.files[0].Name(),
		Procedures: each(r.Procedures, func(p cohesion.Procedure) jsonProcedure {
			return jsonProcedure{
				jsonName: name(p.Procedure),
				Cohesion: p.Cohesion,
				Common:   each(r.Code(p.Common), code),
				Shared:   each(p.Shared, code),
				Parts:    each(p.Parts, func(p cohesion.Part) jsonPart { return jsonPart{p.Criterion.String(), each(p.Private, code)} }),
			}
		}),
		Unneeded:         each(r.Unneeded, code),
		UnusedProcedures: each(r.Unused, name),
		jsonBasis:        notesOf(r.Slices...).toJSON(r.program),
	}
}
