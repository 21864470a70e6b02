package cli

import "schemeslice/analysis"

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
	Notes            []jsonNote      `json:"notes"`
}

func (r *report) toJSON() jsonReport {
	code := func(span analysis.Span) jsonCode { return jsonCode{locate(r.files, span), textOf(r.files, span)} }
	name := func(p analysis.Procedure) jsonName { return jsonName{p.Name, locate(r.files, p.Definition)} }
	return jsonReport{
		File: r.files[0].Name(),
		Procedures: each(r.compound(), func(p procedureReport) jsonProcedure {
			return jsonProcedure{
				jsonName: name(p.Procedure),
				Cohesion: p.cohesion,
				Common:   each(r.code(p.common), code),
				Shared:   each(p.shared, code),
				Parts:    each(p.parts, func(p part) jsonPart { return jsonPart{p.Criterion.String(), each(p.private, code)} }),
			}
		}),
		Unneeded:         each(r.unneeded, code),
		UnusedProcedures: each(r.unused, name),
		Notes:            notesToJSON(r.program, r.notes),
	}
}
