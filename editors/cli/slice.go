package cli

import (
	"bufio"
	"context"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
)

type sliceFlags struct {
	analysisFlags
	target         targetFlags
	criterion      string
	format, method choice
	forward        bool
	why            position
	allFiles       bool
}

func (a *app) sliceCommand() *cobra.Command {
	var f sliceFlags
	command := a.fileCommand(&cobra.Command{
		Use:   "slice [flags] FILE",
		Short: "Show the code that can affect a part of a value",
		Long: `Show the code that can affect a part of a value, and dim the rest.

The target is the last top-level expression, or else the result of main, or else
all that the file exports, unless --at or --function names another.

Criteria:
  all              the whole value
  car, cadr, ...   the whole value at that place
  root, spine      only its kind; only a list's length
  point-x          a record's field
  each.car         the car of every element
  [2], [*]         one slot of a vector; every slot
  {ε,0}, 1*0       a regular expression: 0 is car, 1 is cdr, . is any part
  output           all that the program prints`,
		Example: `  schemeslice slice --criterion car program.scm
  schemeslice slice --function summary --criterion cadr --format json program.scm
  schemeslice slice --criterion output --why 12:5 program.scm`,
	}, func(ctx context.Context, out *bufio.Writer, path string) error { return a.slice(ctx, out, path, &f) })
	f.register(command)
	f.target.register(command, "at")
	f.format.register(command, "format", "how to write the slice", formatText, formatJSON, formatScheme, formatHTML)
	f.method.register(command, "method", "direct is the paper's slower method", "incremental", "direct")
	f.why.register(command, "why", "show the chain of steps that keeps the expression here")
	flags := command.Flags()
	flags.StringVarP(&f.criterion, "criterion", "c", "all", "slice on the part `C` of the target's value")
	flags.BoolVar(&f.forward, "forward", false, "show what the target can affect")
	flags.BoolVar(&f.allFiles, "all-files", false, "in text format, show the imported files too")
	suggest(command, "criterion", "all", "car", "cdr", "cadr", "cddr", "caddr", "root", "spine", "each", "output")
	return command
}

// check refuses flags that contradict each other.
func (f *sliceFlags) check(criterion analysis.Criterion) error {
	switch {
	case criterion.IsOutput() && f.target.given():
		return usageError("the output criterion takes no target: leave out --at and --function")
	case f.forward && !f.target.given():
		return usageError("--forward needs a target: give --at or --function")
	case f.forward && (f.criterion != "all" || f.method.value == "direct" || f.why.given() || f.format.value == formatScheme):
		return usageError("--forward cannot be used with --criterion, --why, --method direct or --format scheme")
	case f.why.given() && f.format.value != formatText && f.format.value != formatJSON:
		return usageError("--why needs --format text or json")
	}
	return nil
}

// pick slices in the direction, and by the method, that the flags ask for.
func (f *sliceFlags) pick(ctx context.Context, program *analysis.Program, target analysis.Target, criterion analysis.Criterion) (*analysis.Slice, error) {
	switch {
	case f.forward:
		return program.Forward(ctx, target)
	case f.method.value == "direct":
		return program.SliceDirect(ctx, target, criterion)
	default:
		return program.Slice(ctx, target, criterion)
	}
}

// An answer is a slice with all that is needed to write it.
type answer struct {
	*analysis.Slice
	program *analysis.Program
	files   []*analysis.Source
	forward bool
	why     []analysis.Step
}

func (a *app) answer(ctx context.Context, path string, f *sliceFlags) (*answer, error) {
	criterion, err := analysis.ParseCriterion(f.criterion)
	if err != nil {
		return nil, err
	}
	if err := f.check(criterion); err != nil {
		return nil, err
	}
	program, err := a.analyze(ctx, path, &f.analysisFlags)
	if err != nil {
		return nil, err
	}
	target, err := f.target.find(program)
	if err != nil {
		// A syntax error may be why the target is not there.
		a.sayNotes(program, notes{})
		return nil, err
	}
	slice, err := f.pick(ctx, program, target, criterion)
	if err != nil {
		return nil, err
	}
	found := &answer{Slice: slice, program: program, files: program.Files(), forward: f.forward}
	if f.why.given() {
		offset, err := f.why.offset(program)
		if err != nil {
			return nil, err
		}
		if found.why, err = slice.Why(0, offset); err != nil {
			return nil, err
		}
	}
	return found, nil
}

func (a *app) slice(ctx context.Context, out *bufio.Writer, path string, f *sliceFlags) error {
	found, err := a.answer(ctx, path, f)
	if err != nil {
		return err
	}
	switch f.format.value {
	case formatJSON:
		return writeJSON(out, found.toJSON())
	case formatHTML:
		return found.writePage(ctx, out, f)
	case formatScheme:
		if err := a.writeExport(ctx, out, found); err != nil {
			return err
		}
	default:
		a.writeText(out, found, f.allFiles)
	}
	// The notes come last, where they are seen without scrolling.
	if err := out.Flush(); err != nil {
		return err
	}
	a.sayNotes(found.program, notesOf(found.Slice))
	if a.terminal {
		a.say("%s: kept %d of %d expressions", found.title(), found.Kept, found.Expressions)
		a.say("%s", dialectOf(found.program))
	}
	return nil
}

// writeExport keeps the file's own encoding, except on a terminal.
func (a *app) writeExport(ctx context.Context, out *bufio.Writer, s *answer) error {
	if a.terminal {
		text, err := s.Export(ctx)
		out.WriteString(printable(text))
		return err
	}
	saved, err := s.ExportSaved(ctx)
	out.WriteString(string(saved))
	return err
}

// title says what was asked.
func (s *answer) title() string {
	switch {
	case s.forward:
		return "forward from " + s.Target.Description
	case s.Criterion.IsOutput():
		return "output"
	default:
		return s.Criterion.String() + " of " + s.Target.Description
	}
}
