package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
)

const (
	formatText   = "text"
	formatJSON   = "json"
	formatScheme = "scheme"
	formatHTML   = "html"
)

// A choice is a flag with a few fixed values. The first is the default.
type choice struct {
	value   string
	allowed []string
}

func (c *choice) register(command *cobra.Command, name, usage string, allowed ...string) {
	c.value, c.allowed = allowed[0], allowed
	command.Flags().Var(c, name, usage)
	suggest(command, name, allowed...)
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.allowed, text) {
		return fmt.Errorf("expected one of %s", strings.Join(c.allowed, ", "))
	}
	c.value = text
	return nil
}

// A name is a flag whose values the analysis knows. The default is "auto".
type name struct {
	value string
	check func(string) error
}

func (n *name) register(command *cobra.Command, flag, usage string, check func(string) error, suggested ...string) {
	n.value, n.check = "auto", check
	command.Flags().Var(n, flag, usage)
	suggest(command, flag, append([]string{n.value}, suggested...)...)
}

func (n *name) String() string { return n.value }
func (n *name) Type() string   { return "NAME" }

func (n *name) Set(text string) error {
	n.value = text
	return n.check(text)
}

// suggest gives the shell the values to offer for a flag, in place of file names.
func suggest(command *cobra.Command, flag string, values ...string) {
	completions := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, completions))
}

// A position is a flag written LINE:COL.
type position struct{ line, column int }

func (p *position) register(command *cobra.Command, name, usage string) {
	command.Flags().Var(p, name, usage)
	suggest(command, name)
}

func (p *position) given() bool  { return p.line > 0 }
func (p *position) Type() string { return "LINE:COL" }

func (p *position) String() string {
	if !p.given() {
		return ""
	}
	return fmt.Sprintf("%d:%d", p.line, p.column)
}

func (p *position) Set(text string) error {
	line, column, _ := strings.Cut(text, ":")
	var lineErr, columnErr error
	p.line, lineErr = strconv.Atoi(line)
	p.column, columnErr = strconv.Atoi(column)
	if lineErr != nil || columnErr != nil || p.line < 1 || p.column < 1 {
		return errors.New("expected LINE:COL, both from 1, such as 12:5")
	}
	return nil
}

func (p *position) offset(program *analysis.Program) (int, error) {
	return program.Files()[0].Offset(p.line, p.column)
}

// targetFlags choose what a slice is taken on.
type targetFlags struct {
	at       position
	function string
}

func (f *targetFlags) register(command *cobra.Command, positionFlag string) {
	f.at.register(command, positionFlag, "the target is the expression or bound name here (from 1, in characters)")
	command.Flags().StringVar(&f.function, "function", "", "the target is the result of the procedure `NAME`")
	suggest(command, "function")
	command.MarkFlagsMutuallyExclusive(positionFlag, "function")
}

func (f *targetFlags) given() bool { return f.at.given() || f.function != "" }

func (f *targetFlags) find(program *analysis.Program) (analysis.Target, error) {
	switch {
	case f.function != "":
		return program.TargetFunction(f.function)
	case f.at.given():
		offset, err := f.at.offset(program)
		if err != nil {
			return analysis.Target{}, err
		}
		return program.TargetAt(offset)
	default:
		return program.DefaultTarget(), nil
	}
}
