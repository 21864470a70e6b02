package cli

import (
	"bufio"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"schemeslice/analysis"
	"schemeslice/analysis/cohesion"
	"schemeslice/analysis/spans"
)

// This file writes the HTML format. The source is cut into pieces wherever any
// view's dimming starts or ends, so a click only changes the pieces' classes.

//go:embed page.html
var pageHTML string

type page struct {
	Title, Dialect string
	Groups         []*viewGroup
	Pieces         []string
	LineNumbers    string
	Notes          []string
}

type viewGroup struct {
	Name, Detail string
	Views        []*view
}

// A view is one button, and what a click on it shows.
type view struct {
	Label, Status string
	Chosen        bool
	// Pick is the same for two buttons that show one slice, or else empty.
	Pick string
	// Marks has, for each mark, pairs of piece numbers: a first, and one past a last.
	// Semicolons part the marks.
	Marks string
	// Details are lines to show with the view: its inputs, or advice.
	Details string
	marks   marks
}

func sliceView(slice *analysis.Slice, label string) *view {
	inputs := each(slice.Inputs(), func(input analysis.Input) string { return "Input: " + input.Demand })
	return &view{
		Label: label, Status: tally(slice), Pick: fmt.Sprintf("%q %v", slice.Criterion, slice.Procedure),
		Details: strings.Join(inputs, "\n"), marks: marksOf(slice, 1, true)[0],
	}
}

// writePage shows the slice, and offers the other parts and scopes of the same target.
func (s *answer) writePage(ctx context.Context, out *bufio.Writer) error {
	label, others := s.Criterion.String(), s.program.Criteria(s.Target)
	switch {
	case s.Direction == analysis.Forward:
		label, others = "forward", nil
	case s.Criterion.IsOutput():
		others = nil
	case s.Direction == analysis.Backward:
		others = append(others, "output")
	}
	chosen := sliceView(s.Slice, label)
	chosen.Chosen = true
	if advice, err := s.Advice(ctx); err != nil {
		return err
	} else if advice != nil {
		chosen.Details = advice.Message
	}
	parts, shown := &viewGroup{Name: s.Target.Description}, []*analysis.Slice{s.Slice}
	if !slices.Contains(others, label) {
		parts.Views = []*view{chosen}
	}
	for _, text := range others {
		if text == label {
			parts.Views = append(parts.Views, chosen)
			continue
		}
		slice, err := s.sliceOn(ctx, text)
		if err != nil {
			return err
		}
		parts.Views, shown = append(parts.Views, sliceView(slice, text)), append(shown, slice)
	}
	groups := []*viewGroup{parts}
	scopes, err := s.program.InEachScope(ctx, s.query)
	if len(scopes) > 1 {
		groups, shown = append(groups, &viewGroup{Name: "Scope", Detail: label, Views: each(scopes, scopeView)}), append(shown, scopes...)
	} else if err != nil {
		return err
	}
	return writePage(out, s.program, groups, notesOf(shown...))
}

func (s *answer) sliceOn(ctx context.Context, criterion string) (_ *analysis.Slice, err error) {
	query := s.query
	if query.Criterion, err = analysis.ParseCriterion(criterion); err != nil {
		return nil, err
	}
	return s.program.Pick(ctx, query)
}

func scopeView(slice *analysis.Slice) *view {
	if slice.Procedure == nil {
		return sliceView(slice, "whole program")
	}
	return sliceView(slice, "one call of "+slice.Procedure.Name)
}

func (r *report) writePage(out *bufio.Writer) error {
	partView := func(p cohesion.Part) *view {
		return &view{Label: p.Criterion.String(), Status: tally(p.Slice), marks: marksOf(p.Slice, 1, false)[0]}
	}
	needed := &view{Label: "needed", Status: "faded code is needed by no result or output", Chosen: true, marks: marks{markFaded: r.Unneeded}}
	groups := []*viewGroup{{Name: "whole program", Views: append([]*view{needed}, each(r.Whole, partView)...)}}
	for _, p := range r.Procedures {
		common := &view{
			Label:  "common",
			Status: "the code of this procedure that every part needs",
			marks: marks{
				markFaded:  spans.Set{{End: len(r.files[0].Text())}}.Minus(p.Common),
				markTarget: spans.InFile(0, p.Result.Span),
			},
		}
		groups = append(groups, &viewGroup{
			Name:   p.Name,
			Detail: fmt.Sprintf("cohesion %.0f%%", 100*p.Cohesion),
			Views:  slices.Concat([]*view{partView(p.Whole)}, each(p.Parts, partView), []*view{common}),
		})
	}
	return writePage(out, r.program, groups, notesOf(r.Slices...))
}

func writePage(out *bufio.Writer, program *analysis.Program, groups []*viewGroup, n notes) error {
	source := program.Files()[0]
	text := source.Text()
	var sets []spans.Set
	for _, group := range groups {
		group.Name, group.Detail = printable(group.Name), printable(group.Detail)
		for _, v := range group.Views {
			sets = append(sets, v.marks[:]...)
		}
	}
	cuts := cutsOf(len(text), sets...)
	for _, group := range groups {
		for _, v := range group.Views {
			v.Label, v.Status, v.Pick, v.Details = printable(v.Label), printable(v.Status), printable(v.Pick), printable(v.Details)
			v.Marks = strings.Join(each(v.marks[:], func(set spans.Set) string { return pieceNumbers(cuts, set) }), ";")
		}
	}
	p := page{Title: printable(source.Name()), Groups: groups, Notes: n.lines(program), Dialect: printable(dialectOf(program).String())}
	for i, start := range cuts[:len(cuts)-1] {
		p.Pieces = append(p.Pieces, printable(text[start:cuts[i+1]]))
	}
	var numbers strings.Builder
	lines, _ := source.Position(len(text) - 1)
	for line := range lines {
		fmt.Fprintln(&numbers, line+1)
	}
	p.LineNumbers = numbers.String()
	return template.Must(template.New("page").Parse(pageHTML)).Execute(out, p)
}

func pieceNumbers(cuts []int, set spans.Set) string {
	return strings.Join(each(set, func(span analysis.Span) string {
		first, _ := slices.BinarySearch(cuts, span.Start)
		end, _ := slices.BinarySearch(cuts, span.End)
		return fmt.Sprintf("%d,%d", first, end)
	}), " ")
}
