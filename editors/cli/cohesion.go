package cli

import (
	"context"
	"math"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/sync/errgroup"

	"schemeslice/analysis"
)

// This file compares many slices of one program, for the report.

// maxListParts is how many elements of a list are told apart. Lists that serve
// as tuples are shorter.
const maxListParts = 12

// A report says how the code of a file serves its results.
type report struct {
	program    *analysis.Program
	files      []*analysis.Source
	procedures []procedureReport
	// whole holds the slices on the program's own result and on its output.
	whole []part
	// unneeded is the code that every slice dims.
	unneeded spans
	// unused lists the procedures that only their own result needs.
	unused []analysis.Procedure
	notes  []analysis.Note
}

// A procedureReport divides a procedure's own code among the parts of its
// result. It has no parts if the result is not compound.
type procedureReport struct {
	analysis.Procedure
	result part
	parts  []part
	// Every part needs the common code; more than one, but not all, the shared.
	common, shared spans
	// cohesion is the share of the needed code that is common, in whole hundredths
	// so that every format rounds it alike.
	cohesion float64
}

// A part is a slice on one part of a result.
type part struct {
	*analysis.Slice
	dimmed spans
	// kept and private lie within the procedure. No other part needs the private code.
	kept, private spans
}

func newReport(ctx context.Context, program *analysis.Program) (*report, error) {
	r := &report{program: program, files: program.Files()}
	for _, criterion := range []string{"all", "output"} {
		whole, err := r.slice(ctx, analysis.Procedure{Result: program.DefaultTarget()}, criterion)
		if err != nil {
			return nil, err
		}
		r.whole = append(r.whole, whole)
	}
	procedures := writtenProcedures(program)
	r.procedures = make([]procedureReport, len(procedures))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, procedure := range procedures {
		group.Go(func() (err error) {
			r.procedures[i], err = r.divide(ctx, procedure)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	outsideProgram := r.whole[0].dimmed.intersect(r.whole[1].dimmed)
	r.unneeded = outsideProgram
	r.notes = slices.Concat(r.whole[0].Notes, r.whole[1].Notes)
	for _, p := range r.procedures {
		r.unneeded = r.unneeded.intersect(p.result.dimmed)
		r.notes = append(r.notes, p.result.Notes...)
		if len(spans{p.Definition}.minus(outsideProgram)) == 0 {
			r.unused = append(r.unused, p.Procedure)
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

func (r *report) slice(ctx context.Context, procedure analysis.Procedure, text string) (part, error) {
	criterion, err := analysis.ParseCriterion(text)
	if err != nil {
		return part{}, err
	}
	slice, err := r.program.Slice(ctx, procedure.Result, criterion)
	if err != nil {
		return part{}, err
	}
	dimmed := inFile(0, spansOf(slice.Dimmed))
	// There are thousands of these at once, and the regions are not read again.
	slice.Dimmed = nil
	return part{Slice: slice, dimmed: dimmed, kept: spans{procedure.Definition}.minus(dimmed)}, nil
}

func (r *report) divide(ctx context.Context, procedure analysis.Procedure) (p procedureReport, err error) {
	p.Procedure = procedure
	if p.result, err = r.slice(ctx, procedure, "all"); err != nil {
		return p, err
	}
	parts, err := r.partsOf(ctx, procedure)
	if err != nil || len(parts) < 2 {
		return p, err
	}
	own := spans{procedure.Definition}
	common, notNeeded := own, own
	for _, part := range parts {
		common, notNeeded = common.intersect(part.kept), notNeeded.minus(part.kept)
	}
	needed := own.minus(notNeeded)
	shared := needed.minus(common)
	for i := range parts {
		private := parts[i].kept
		for j, other := range parts {
			if j != i {
				private = private.minus(other.kept)
			}
		}
		parts[i].private, parts[i].dimmed, shared = r.code(private), nil, shared.minus(private)
	}
	p.parts, p.common, p.shared = parts, common, r.code(shared)
	p.cohesion = math.Round(100*float64(r.size(common))/float64(max(1, r.size(needed)))) / 100
	return p, nil
}

// isField reports whether an offered criterion is one record field or vector slot.
func isField(criterion string) bool {
	switch criterion {
	case "all", "root", "spine", "each", "[*]":
		return false
	}
	if quoted, ok := strings.CutPrefix(criterion, "|"); ok {
		return strings.Index(quoted, "|") == len(quoted)-1
	}
	letters, opens := strings.CutPrefix(criterion, "c")
	isPairPath := opens && len(letters) > 1 && strings.TrimLeft(letters, "ad") == "r"
	return !isPairPath && !strings.ContainsAny(criterion[1:], ".[")
}

// partsOf slices on each of the parts, not overlapping, that a result can have.
func (r *report) partsOf(ctx context.Context, procedure analysis.Procedure) (parts []part, err error) {
	criteria := r.program.Criteria(procedure.Result)
	if slices.Contains(criteria, "car") || slices.Contains(criteria, "cdr") {
		if parts, err = r.listParts(ctx, procedure); err != nil {
			return nil, err
		}
	}
	for _, criterion := range criteria {
		if !isField(criterion) {
			continue
		}
		field, err := r.slice(ctx, procedure, criterion)
		if err != nil {
			return nil, err
		}
		parts = append(parts, field)
	}
	return parts, nil
}

// listParts gives the car and the cdr, and splits the cdr in turn for as long as
// its own car has code to itself: a tuple comes apart, and a uniform list does not.
func (r *report) listParts(ctx context.Context, procedure analysis.Procedure) (parts []part, err error) {
	var tail part
	for ds := ""; len(parts) < maxListParts; ds += "d" {
		head, err := r.slice(ctx, procedure, "ca"+ds+"r")
		if err != nil {
			return nil, err
		}
		rest, err := r.slice(ctx, procedure, "cd"+ds+"r")
		switch {
		case err != nil:
			return nil, err
		case ds == "":
		case len(head.kept.minus(rest.kept)) == 0:
			return append(parts, tail), nil
		case len(rest.kept.minus(head.kept)) == 0:
			return append(parts, head), nil
		}
		parts, tail = append(parts, head), rest
	}
	return append(parts, tail), nil
}

// code trims spaces, and drops spans that hold only the parentheses around other code.
func (r *report) code(set spans) spans {
	var trimmed spans
	for _, span := range set {
		text := textOf(r.files, span)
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
func (r *report) size(set spans) (size int) {
	for _, span := range set {
		for word := range strings.FieldsSeq(textOf(r.files, span)) {
			size += len(word)
		}
	}
	return size
}

// compound lists the procedures whose result has parts.
func (r *report) compound() []procedureReport {
	return slices.DeleteFunc(slices.Clone(r.procedures), func(p procedureReport) bool { return len(p.parts) == 0 })
}
