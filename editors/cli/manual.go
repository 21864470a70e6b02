package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// This file writes the manual page, in roff, from the same texts as --help.

func (a *app) manualCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "manual",
		Short:             "Print the manual page, for man -l -",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			a.started = true
			_, err := io.WriteString(a.out, manualPage(command.Root()))
			return err
		},
	}
}

const exitStatuses = `.SH EXIT STATUS
.TP
0
An answer was written, perhaps with notes.
.TP
1
The input cannot be sliced.
.TP
2
Wrong usage, which includes a bad criterion.
`

func manualPage(root *cobra.Command) string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH SCHEMESLICE 1 \"\" \"schemeslice %s\"\n.SH NAME\nschemeslice \\- %s\n.SH SYNOPSIS\n.nf\n", root.Version, roff(root.Short))
	var commands strings.Builder
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			fmt.Fprintln(&page, roff(command.UseLine()))
			describeCommand(&commands, command)
		}
	}
	page.WriteString(".fi\n.SH DESCRIPTION\n")
	writeParagraphs(&page, root.Long)
	return page.String() + ".SH COMMANDS\n" + commands.String() + exitStatuses
}

func describeCommand(page *strings.Builder, command *cobra.Command) {
	fmt.Fprintf(page, ".SS %s\n", command.Name())
	if command.Long == "" {
		writeParagraphs(page, command.Short+".")
	}
	writeParagraphs(page, command.Long)
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || flag.Name == "help" {
			return
		}
		spelling := "--" + flag.Name
		if flag.Shorthand != "" {
			spelling = "-" + flag.Shorthand + ", " + spelling
		}
		value, usage := pflag.UnquoteUsage(flag)
		fmt.Fprintf(page, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(spelling), roff(value), roff(usage))
	})
	writeParagraphs(page, command.Example)
}

// writeParagraphs keeps the layout of a paragraph that has indented lines.
func writeParagraphs(page *strings.Builder, text string) {
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if strings.Contains("\n"+paragraph, "\n ") {
			fmt.Fprintf(page, ".PP\n.nf\n%s\n.fi\n", roff(paragraph))
		} else if paragraph != "" {
			fmt.Fprintf(page, ".PP\n%s\n", roff(strings.TrimSpace(paragraph)))
		}
	}
}

// roff escapes text, so that no line of it is taken for a request.
func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "ε", `\(*e`, "\n.", "\n\\&.").Replace("\n" + text)[1:]
}
