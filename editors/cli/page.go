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
	// Faded and Target are pairs of piece numbers: a first, and one past a last.
	Faded, Target string
	faded, target spans.Set
}

func sliceView(slice *analysis.Slice, label string) *view {
	return &view{
		Label:  label,
		Status: fmt.Sprintf("kept %d of %d expressions", slice.Kept, slice.Expressions),
		faded:  spans.InFile(0, slice.Faded...),
		target: spans.InFile(0, slice.Target.Span),
	}
}

// writePage shows the slice, and offers the other parts of the same target.
func (s *answer) writePage(ctx context.Context, out *bufio.Writer, f *sliceFlags) error {
	label, others := s.Criterion.String(), slices.Concat(s.program.Criteria(s.Target), []string{"output"})
	if s.forward {
		label, others = "forward", nil
	} else if s.Criterion.IsOutput() {
		others = nil
	}
	chosen := sliceView(s.Slice, label)
	chosen.Chosen = true
	group := &viewGroup{Name: s.Target.Description}
	if !slices.Contains(others, label) {
		group.Views = []*view{chosen}
	}
	shown := []*analysis.Slice{s.Slice}
	for _, text := range others {
		if text == label {
			group.Views = append(group.Views, chosen)
			continue
		}
		criterion, err := analysis.ParseCriterion(text)
		if err != nil {
			return err
		}
		slice, err := f.pick(ctx, s.program, s.Target, criterion)
		if err != nil {
			return err
		}
		group.Views, shown = append(group.Views, sliceView(slice, text)), append(shown, slice)
	}
	return writePage(out, s.program, []*viewGroup{group}, notesOf(shown...))
}

func (r *report) writePage(out *bufio.Writer) error {
	partView := func(p cohesion.Part) *view { return sliceView(p.Slice, p.Criterion.String()) }
	needed := &view{Label: "needed", Status: "faded code is needed by no result or output", Chosen: true, faded: r.Unneeded}
	groups := []*viewGroup{{Name: "whole program", Views: append([]*view{needed}, each(r.Whole, partView)...)}}
	for _, p := range r.Procedures {
		common := &view{
			Label:  "common",
			Status: "the code of this procedure that every part needs",
			faded:  spans.Set{{End: len(r.files[0].Text())}}.Minus(p.Common),
			target: spans.InFile(0, p.Result.Span),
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
		group.Name = printable(group.Name)
		for _, v := range group.Views {
			sets = append(sets, v.faded, v.target)
		}
	}
	cuts := cutsOf(len(text), sets...)
	for _, group := range groups {
		for _, v := range group.Views {
			v.Label, v.Faded, v.Target = printable(v.Label), pieceNumbers(cuts, v.faded), pieceNumbers(cuts, v.target)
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
