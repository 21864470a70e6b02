package cli

import (
	"bufio"
	"context"

	"github.com/spf13/cobra"
)

type automatonFlags struct {
	analysisFlags
	target targetFlags
	at     position
}

func (a *app) automatonCommand() *cobra.Command {
	var f automatonFlags
	command := a.fileCommand(&cobra.Command{
		Use:   "automaton [flags] FILE",
		Short: "Print an expression's completing automaton, for Graphviz",
		Long: `Print an expression's completing automaton, for Graphviz.

The expression is kept in a slice on the target exactly when the criterion and
the automaton have a path in common.`,
		Example: "  schemeslice automaton --at 3:52 program.scm | dot -Tsvg > automaton.svg",
	}, func(ctx context.Context, out *bufio.Writer, path string) error {
		return a.automaton(ctx, out, path, &f)
	})
	f.register(command)
	f.target.register(command, "target")
	f.at.register(command, "at", "the expression whose automaton is printed (default: the target itself)")
	return command
}

func (a *app) automaton(ctx context.Context, out *bufio.Writer, path string, f *automatonFlags) error {
	program, err := a.analyze(ctx, path, &f.analysisFlags)
	if err != nil {
		return err
	}
	a.sayNotes(program, notes{})
	target, err := f.target.find(program)
	if err != nil {
		return err
	}
	offset := target.Anchor()
	if f.at.given() {
		if offset, err = f.at.offset(program); err != nil {
			return err
		}
	}
	graph, err := program.Automaton(target, offset)
	if err != nil {
		return err
	}
	out.WriteString(printable(graph))
	return nil
}
