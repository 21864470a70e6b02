package cli

import (
	"bufio"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
	"schemeslice/analysis/cohesion"
	"schemeslice/analysis/spans"
)

type reportFlags struct {
	analysisFlags
	format choice
}

// A report is the measurements with all that is needed to write them.
type report struct {
	*cohesion.Report
	program *analysis.Program
	files   []*analysis.Source
}

func (a *app) reportCommand() *cobra.Command {
	var f reportFlags
	command := a.fileCommand(&cobra.Command{
		Use:   "report [flags] FILE",
		Short: "Show how each procedure's code divides among the parts of its result",
		Long: `For each procedure with a compound result, show the code that is common to the
parts and the code that is private to each: what could be split, or run in
parallel. Then show the code that no result or output needs.`,
		Example: `  schemeslice report program.scm
  schemeslice report --format html program.scm > report.html`,
	}, func(ctx context.Context, out *bufio.Writer, path string) error { return a.report(ctx, out, path, &f) })
	f.register(command)
	f.format.register(command, "format", "how to write the report", formatText, formatJSON, formatHTML)
	return command
}

func (a *app) report(ctx context.Context, out *bufio.Writer, path string, f *reportFlags) error {
	program, err := a.analyze(ctx, path, &f.analysisFlags)
	if err != nil {
		return err
	}
	measured, err := cohesion.Measure(ctx, program)
	if err != nil {
		return err
	}
	r := &report{measured, program, program.Files()}
	switch f.format.value {
	case formatJSON:
		return writeJSON(out, r.toJSON())
	case formatHTML:
		return r.writePage(out)
	}
	r.writeText(out)
	if err := out.Flush(); err != nil {
		return err
	}
	a.sayNotes(program, notesOf(r.Slices...))
	return nil
}

func (r *report) writeText(out *bufio.Writer) {
	list := func(heading string, code spans.Set) {
		if len(code) == 0 {
			writeLine(out, "%s: nothing", heading)
			return
		}
		writeLine(out, "%s:", heading)
		for _, span := range code {
			line, column := r.files[0].Position(span.Start)
			writeLine(out, "%8d:%-3d %s", line, column, excerptOf(r.files, span))
		}
	}
	if len(r.Procedures) == 0 {
		writeLine(out, "No procedure has a compound result.\n")
	}
	for _, p := range r.Procedures {
		writeLine(out, "%s: %s has %d parts, cohesion %.0f%%", placeOf(r.files, p.Definition), p.Name, len(p.Parts), 100*p.Cohesion)
		writeLine(out, "  common to all:")
		common := withHoles(r.files[0].Text(), p.Definition, spans.Set{p.Definition}.Minus(p.Common))
		for line := range strings.SplitSeq(common, "\n") {
			writeLine(out, "      %s", line)
		}
		if len(p.Shared) > 0 {
			list("  shared by some", p.Shared)
		}
		for _, part := range p.Parts {
			list("  private to "+part.Criterion.String(), part.Private)
		}
		out.WriteByte('\n')
	}
	list("Needed by no result or output", r.Unneeded)
	if len(r.Unused) > 0 {
		list("Procedures that the program's own result and output do not need",
			each(r.Unused, func(p analysis.Procedure) analysis.Span { return p.Definition }))
	}
}
