// Package cli is the command line: it reads files and flags, asks the analysis,
// and writes the answer for a terminal, a script or a browser.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"schemeslice/analysis"
)

const (
	exitFailure = 1 // the input cannot be sliced
	exitUsage   = 2
)

// Main runs the process's command line and returns its exit status. If version
// is empty, the one that Go recorded in the binary is used.
func Main(version string) int {
	if build, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = build.Main.Version
	}
	terminal := term.IsTerminal(int(os.Stdout.Fd()))
	a := &app{
		in: os.Stdin, out: os.Stdout, messages: os.Stderr, version: version,
		terminal: terminal,
		styled:   terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
	return a.run(context.Background(), os.Args[1:])
}

// An app is one run of the command line.
type app struct {
	in            io.Reader
	out, messages io.Writer
	version       string
	// terminal is whether out is one, and styled whether it may get escape codes.
	terminal, styled bool

	// started is set once cobra has accepted the command line.
	started bool
	status  int
}

// A usageError is a fault in the command line that cobra cannot see.
type usageError string

func (e usageError) Error() string { return string(e) }

func (a *app) run(ctx context.Context, args []string) (status int) {
	// Left alone, a panic would exit with the status of wrong usage.
	defer func() {
		if fault := recover(); fault != nil {
			a.say("schemeslice: internal error: %v\n%s", fault, debug.Stack())
			status = exitFailure
		}
	}()
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	_, badUsage := errors.AsType[usageError](err)
	_, badCriterion := errors.AsType[*analysis.CriterionError](err)
	_, badScope := errors.AsType[*analysis.ScopeError](err)
	switch {
	case err == nil:
		return a.status
	case !a.started || badUsage || badCriterion || badScope:
		a.say("schemeslice: %v\nRun '%s --help' for usage.", err, command.CommandPath())
		return exitUsage
	default:
		a.say("%v", err)
		return exitFailure
	}
}

func (a *app) rootCommand() *cobra.Command {
	var flags serveFlags
	root := &cobra.Command{
		Use:   "schemeslice",
		Short: "Dim the Scheme code that cannot affect a part of a value",
		Long: `Pick an expression of a Scheme program and a part of its value, and schemeslice
dims the code that cannot affect it. It does so on the command line, and in
editors as a language server. It never runs the program.`,
		Example: `  schemeslice slice --criterion car program.scm
  schemeslice report program.scm
  schemeslice serve`,
		Version:       a.version,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(command *cobra.Command, _ []string) error {
			if !flags.stdio {
				a.say("%s", command.UsageString())
				a.status = exitUsage
				return nil
			}
			return a.serve(command.Context(), flags)
		},
	}
	flags.register(root)
	root.SetVersionTemplate("schemeslice {{.Version}}\n")
	root.SetOut(a.out)
	root.SetErr(a.messages)
	root.AddCommand(a.sliceCommand(), a.reportCommand(), a.automatonCommand(), a.inspectCommand(), a.serveCommand(), a.manualCommand())
	return root
}

// fileCommand completes a command that takes one file and writes an answer.
func (a *app) fileCommand(command *cobra.Command, answer func(context.Context, *bufio.Writer, string) error) *cobra.Command {
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("expected one FILE, or - for standard input, but got %d", len(args))
		}
		return nil
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		a.started = true
		// A bufio.Writer remembers its first error, so only Flush needs a check.
		out := bufio.NewWriter(a.out)
		if err := answer(command.Context(), out, args[0]); err != nil {
			return err
		}
		return out.Flush()
	}
	return command
}

// say writes a line to standard error.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintln(a.messages, printable(fmt.Sprintf(format, args...)))
}
