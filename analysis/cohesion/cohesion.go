// Package cohesion compares many slices of one program, to divide each procedure's
// code among the parts of its result. In
//
//	(define (step a b) (cons (+ a 1) (* b 2)))
//
// the header and the cons are common to the car and the cdr, (+ a 1) is private to
// the car, and (* b 2) to the cdr. The procedure's cohesion is the share of its
// needed code that is common. If that is low, the procedure could be split.
package cohesion

import (
	"context"
	"math"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/sync/errgroup"

	"schemeslice/analysis"
	"schemeslice/analysis/spans"
)

// A Report says how the code of a program's first file serves its results.
type Report struct {
	// Procedures are those whose result has two parts or more.
	Procedures []Procedure
	// Whole holds the slices on the program's own result and on its output.
	Whole []Part
	// Unneeded is the code that every slice dims.
	Unneeded spans.Set
	// Unused lists the procedures that only their own result needs.
	Unused []analysis.Procedure
	// Slices are those of Whole and of every procedure's result, for their notes.
	Slices []*analysis.Slice

	program *analysis.Program
}

// A Procedure has its own code divided among the parts of its result.
type Procedure struct {
	analysis.Procedure
	// Whole is the slice on all of the result.
	Whole Part
	Parts []Part
	// Every part needs the Common code; more than one, but not all, the Shared.
	Common, Shared spans.Set
	// Cohesion is in whole hundredths, so that every format rounds it alike.
	Cohesion float64
}

// A Part is a slice on one part of a result. The slice has no Dimmed: there are
// thousands at once.
type Part struct {
	*analysis.Slice
	// Private is the procedure's code that no other part needs.
	Private spans.Set

	// kept lies within the procedure.
	dimmed, kept spans.Set
}

// Measure slices each top-level procedure on each part of its result.
func Measure(ctx context.Context, program *analysis.Program) (*Report, error) {
	r := &Report{program: program}
	for _, criterion := range []string{"all", "output"} {
		whole, err := r.sliceOn(ctx, analysis.Procedure{Result: program.DefaultTarget()}, criterion)
		if err != nil {
			return nil, err
		}
		r.Whole = append(r.Whole, whole)
	}
	written := writtenProcedures(program)
	procedures := make([]Procedure, len(written))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, procedure := range written {
		group.Go(func() (err error) {
			procedures[i], err = r.divide(ctx, procedure)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	outsideProgram := r.Whole[0].dimmed.Intersect(r.Whole[1].dimmed)
	r.Unneeded = outsideProgram
	r.Slices = []*analysis.Slice{r.Whole[0].Slice, r.Whole[1].Slice}
	for _, p := range procedures {
		r.Unneeded = r.Unneeded.Intersect(p.Whole.dimmed)
		r.Slices = append(r.Slices, p.Whole.Slice)
		if len(spans.Set{p.Definition}.Minus(outsideProgram)) == 0 {
			r.Unused = append(r.Unused, p.Procedure)
		}
		if len(p.Parts) > 0 {
			r.Procedures = append(r.Procedures, p)
		}
	}
	return r, nil
}

// writtenProcedures leaves out those that share a definition, as a record's do:
// they have no code of their own to divide.
func writtenProcedures(program *analysis.Program) []analysis.Procedure {
	procedures := slices.Clone(program.Procedures())
	count := map[analysis.Span]int{}
	for _, p := range procedures {
		count[p.Definition]++
	}
	return slices.DeleteFunc(procedures, func(p analysis.Procedure) bool { return count[p.Definition] > 1 })
}

func (r *Report) divide(ctx context.Context, procedure analysis.Procedure) (p Procedure, err error) {
	p.Procedure = procedure
	if p.Whole, err = r.sliceOn(ctx, procedure, "all"); err != nil {
		return p, err
	}
	parts, err := r.partsOf(ctx, procedure)
	if err != nil || len(parts) < 2 {
		return p, err
	}
	own := spans.Set{procedure.Definition}
	common, notNeeded := own, own
	for _, part := range parts {
		common, notNeeded = common.Intersect(part.kept), notNeeded.Minus(part.kept)
	}
	needed := own.Minus(notNeeded)
	shared := needed.Minus(common)
	for i := range parts {
		private := parts[i].kept
		for j, other := range parts {
			if j != i {
				private = private.Minus(other.kept)
			}
		}
		parts[i].Private, parts[i].dimmed, shared = r.Code(private), nil, shared.Minus(private)
	}
	p.Parts, p.Common, p.Shared = parts, common, r.Code(shared)
	p.Cohesion = math.Round(100*float64(r.size(common))/float64(max(1, r.size(needed)))) / 100
	return p, nil
}

// Code trims spaces, and drops spans that hold only the parentheses around other code.
func (r *Report) Code(set spans.Set) spans.Set {
	var trimmed spans.Set
	for _, span := range set {
		text := r.textOf(span)
		if strings.Trim(text, ")] \t\r\n") == "" || strings.Trim(text, "([ \t\r\n") == "" {
			continue
		}
		span.Start = span.End - len(strings.TrimLeftFunc(text, unicode.IsSpace))
		span.End = span.Start + len(strings.TrimSpace(text))
		trimmed = append(trimmed, span)
	}
	return trimmed
}

// size counts the bytes that are not spaces, so that layout has no weight.
func (r *Report) size(set spans.Set) (size int) {
	for _, span := range set {
		for word := range strings.FieldsSeq(r.textOf(span)) {
			size += len(word)
		}
	}
	return size
}

func (r *Report) textOf(span analysis.Span) string {
	return r.program.Files()[0].Text()[span.Start:span.End]
}
