package cli

import (
	"bufio"
	"context"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
)

// pickPhase follows those of the analysis, and alone has a target.
const pickPhase = "pick"

type inspectFlags struct {
	analysisFlags
	phase, scope choice
	target       targetFlags
	criterion    string
}

func (a *app) inspectCommand() *cobra.Command {
	var f inspectFlags
	command := a.fileCommand(&cobra.Command{
		Use:   "inspect [flags] FILE",
		Short: "Print what one phase of the analysis made of a file",
		Long: `Print what one phase of the analysis made of a file.

This is for finding the cause of a wrong slice. The notation may change in any
release. The phase pick is the part of the automaton that one slice reaches.`,
		Example: `  schemeslice inspect --phase flow program.scm
  schemeslice inspect --phase pick --at 3:1 --criterion car program.scm`,
	}, func(ctx context.Context, out *bufio.Writer, path string) error {
		text, err := a.inspect(ctx, path, &f)
		out.WriteString(printable(text))
		return err
	})
	f.register(command)
	f.phase.register(command, "phase", "the phase whose result is printed", append([]string{pickPhase}, analysis.Phases()...)...)
	f.scope.register(command, "scope", "the scope of the pick", string(analysis.ProgramScope), string(analysis.ProcedureScope))
	f.target.register(command, "at")
	command.Flags().StringVarP(&f.criterion, "criterion", "c", "all", "the pick is of the part `C` of the target's value")
	suggest(command, "criterion")
	return command
}

func (a *app) inspect(ctx context.Context, path string, f *inspectFlags) (_ string, err error) {
	if f.phase.value != pickPhase {
		if f.target.given() || f.criterion != "all" || f.scope.value != string(analysis.ProgramScope) {
			return "", usageError("--at, --function, --criterion and --scope need --phase pick")
		}
		source, options, err := a.open(path, &f.analysisFlags)
		if err != nil {
			return "", err
		}
		return analysis.Inspect(ctx, source, options, f.phase.value)
	}
	q := analysis.Query{Scope: analysis.Scope(f.scope.value)}
	if q.Criterion, err = analysis.ParseCriterion(f.criterion); err != nil {
		return "", err
	}
	program, err := a.analyze(ctx, path, &f.analysisFlags)
	if err != nil {
		return "", err
	}
	if q.Target, err = f.target.find(program); err != nil {
		return "", err
	}
	slice, err := program.Pick(ctx, q)
	if err != nil {
		return "", err
	}
	return slice.Inspect(), nil
}
