package cohesion

import (
	"context"

	"schemeslice/analysis"
	"schemeslice/analysis/spans"
)

// maxListParts is how many elements of a list are told apart. Lists that serve
// as tuples are shorter.
const maxListParts = 12

// partsOf slices on each of the parts, not overlapping, that a result can have.
func (r *Report) partsOf(ctx context.Context, procedure analysis.Procedure) (parts []Part, err error) {
	pair, fields := r.program.Components(procedure.Result)
	if pair {
		if parts, err = r.listParts(ctx, procedure); err != nil {
			return nil, err
		}
	}
	for _, criterion := range fields {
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
func (r *Report) listParts(ctx context.Context, procedure analysis.Procedure) (parts []Part, err error) {
	var tail Part
	for ds := ""; len(parts) < maxListParts; ds += "d" {
		head, err := r.sliceOn(ctx, procedure, "ca"+ds+"r")
		if err != nil {
			return nil, err
		}
		rest, err := r.sliceOn(ctx, procedure, "cd"+ds+"r")
		switch {
		case err != nil:
			return nil, err
		case ds == "":
		case len(head.kept.Minus(rest.kept)) == 0:
			return append(parts, tail), nil
		case len(rest.kept.Minus(head.kept)) == 0:
			return append(parts, head), nil
		}
		parts, tail = append(parts, head), rest
	}
	return append(parts, tail), nil
}

func (r *Report) sliceOn(ctx context.Context, procedure analysis.Procedure, text string) (Part, error) {
	criterion, err := analysis.ParseCriterion(text)
	if err != nil {
		return Part{}, err
	}
	return r.slice(ctx, procedure, criterion)
}

func (r *Report) slice(ctx context.Context, procedure analysis.Procedure, criterion analysis.Criterion) (Part, error) {
	slice, err := r.program.Slice(ctx, procedure.Result, criterion)
	if err != nil {
		return Part{}, err
	}
	dimmed := spans.Dimmed(slice, 0)
	slice.Dimmed = nil
	return Part{Slice: slice, dimmed: dimmed, kept: spans.Set{procedure.Definition}.Minus(dimmed)}, nil
}
