package cli

import (
	"bufio"
	"context"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
)

type sliceFlags struct {
	analysisFlags
	target           targetFlags
	criterion        string
	format, method   choice
	scope, direction choice
	within           string
	forward, origins bool
	why              position
	allFiles         bool
}

func (a *app) sliceCommand() *cobra.Command {
	var f sliceFlags
	command := a.fileCommand(&cobra.Command{
		Use:   "slice [flags] FILE",
		Short: "Show the code that can affect a part of a value",
		Long: `Show the code that can affect a part of a value, and dim the rest.

The target is the last top-level expression, or else the result of main, or else
all that the file exports, unless --at or --function names another.

A slice of a whole program often keeps most of it. --scope procedure asks about
one call of the procedure around the target: callers are not followed, and what
the call needs from outside is listed as its inputs.

Criteria:
  all              the whole value
  car, cadr, ...   the whole value at that place
  root, spine      only its kind; only a list's length
  point-x          a record's field
  each.car         the car of every element
  [2], [*]         one slot of a vector; every slot
  [width]          the value for a key of an association list or a table
  {ε,0}, 1*0       a regular expression: 0 is car, 1 is cdr, . is any part
  output           all that the program prints`,
		Example: `  schemeslice slice --criterion car program.scm
  schemeslice slice --function summary --criterion cadr --format json program.scm
  schemeslice slice --at 40:12 --scope procedure --origins program.scm
  schemeslice slice --criterion output --why 12:5 program.scm`,
	}, func(ctx context.Context, out *bufio.Writer, path string) error { return a.slice(ctx, out, path, &f) })
	command.PreRun = func(command *cobra.Command, _ []string) { f.imply(command) }
	f.register(command)
	f.target.register(command, "at")
	f.format.register(command, "format", "how to write the slice", formatText, formatJSON, formatScheme, formatHTML)
	f.method.register(command, "method", "direct is the paper's slower method", "incremental", "direct")
	f.scope.register(command, "scope", "procedure is one call of the procedure around the target",
		string(analysis.ProgramScope), string(analysis.ProcedureScope))
	f.direction.register(command, "direction", "show what affects the target, what it affects, or both",
		string(analysis.Backward), string(analysis.Forward), string(analysis.Both))
	f.why.register(command, "why", "show the chain of steps that keeps the expression here")
	flags := command.Flags()
	flags.StringVarP(&f.criterion, "criterion", "c", "all", "slice on the part `C` of the target's value")
	flags.StringVar(&f.within, "within", "", "the scope is one call of the enclosing procedure `NAME`")
	flags.BoolVar(&f.forward, "forward", false, "short for --direction forward")
	flags.BoolVar(&f.origins, "origins", false, "in text format, mark the code whose values flow into the target")
	command.MarkFlagsMutuallyExclusive("forward", "direction")
	suggest(command, "within")
	flags.BoolVar(&f.allFiles, "all-files", false, "in text format, show the imported files too")
	suggest(command, "criterion", "all", "car", "cdr", "cadr", "cddr", "caddr", "root", "spine", "each", "output")
	return command
}

// imply sets the flags that others stand for.
func (f *sliceFlags) imply(command *cobra.Command) {
	if f.forward {
		f.direction.value = string(analysis.Forward)
	}
	if f.within != "" && !command.Flags().Changed("scope") {
		f.scope.value = string(analysis.ProcedureScope)
	}
}

// query has all but the target. It refuses flags that contradict each other.
func (f *sliceFlags) query() (q analysis.Query, err error) {
	q = analysis.Query{
		Direction: analysis.Direction(f.direction.value), Scope: analysis.Scope(f.scope.value),
		Within: f.within, Direct: f.method.value == "direct",
	}
	if q.Criterion, err = analysis.ParseCriterion(f.criterion); err != nil {
		return q, err
	}
	direction := "--direction " + f.direction.value
	if f.forward {
		direction = "--forward"
	}
	switch {
	case q.Criterion.IsOutput() && f.target.given() && q.Scope == analysis.ProgramScope:
		err = usageError("the output criterion takes no target: leave out --at and --function, or give --scope procedure")
	case q.Direction != analysis.Backward && !f.target.given():
		err = usageError(direction + " needs a target: give --at or --function")
	case q.Direction == analysis.Forward && (f.criterion != "all" || q.Direct || f.why.given() || f.origins || f.format.value == formatScheme):
		err = usageError(direction + " cannot be used with --criterion, --why, --origins, --method direct or --format scheme")
	case q.Direction == analysis.Both && q.Criterion.IsOutput():
		err = usageError(direction + " cannot be used with the output criterion")
	case f.why.given() && f.format.value != formatText && f.format.value != formatJSON:
		err = usageError("--why needs --format text or json")
	}
	return q, err
}

func (a *app) slice(ctx context.Context, out *bufio.Writer, path string, f *sliceFlags) error {
	found, err := a.answer(ctx, path, f)
	if err != nil {
		return err
	}
	switch f.format.value {
	case formatJSON:
		advice, err := found.Advice(ctx)
		if err != nil {
			return err
		}
		return writeJSON(out, found.toJSON(advice))
	case formatHTML:
		return found.writePage(ctx, out)
	case formatScheme:
		if err := a.writeExport(ctx, out, found); err != nil {
			return err
		}
	default:
		a.writeText(out, found, f)
	}
	// The notes come last, where they are seen without scrolling.
	if err := out.Flush(); err != nil {
		return err
	}
	return a.sayOutcome(ctx, found, f)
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
