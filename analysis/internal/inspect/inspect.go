// Package inspect prints the result of each phase, for a person who is looking for a
// fault. Things are named by their text and its line and column, so that grep finds one
// expression in every phase. docs/phases.md explains the notation.
package inspect

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/text"
)

// A printer writes the lines of one phase.
type printer struct {
	*analysed.Program
	ctx     context.Context
	options analysed.Options
	out     strings.Builder
}

type phase struct {
	name  string
	print func(*printer) error
}

var phases = []phase{
	{"data", (*printer).data}, {"units", (*printer).units}, {"core", (*printer).core}, {"flat", (*printer).flat},
	{"flow", (*printer).flow}, {"effects", (*printer).effects}, {"summaries", (*printer).summaries}, {"automaton", (*printer).automaton},
}

// Phases lists the names that Phase takes, in the order that they run.
func Phases() (names []string) {
	for _, phase := range phases {
		names = append(names, phase.name)
	}
	return names
}

// Phase analyses a file, and prints what one phase made of it.
func Phase(ctx context.Context, file *source.File, options analysed.Options, name string) (string, error) {
	at := slices.IndexFunc(phases, func(p phase) bool { return p.name == name })
	if at < 0 {
		return "", fmt.Errorf("there is no phase %q; the choices are: %s", name, strings.Join(Phases(), ", "))
	}
	program, err := analysed.New(ctx, file, options)
	if err != nil {
		return "", err
	}
	p := &printer{Program: program, ctx: ctx, options: options}
	err = phases[at].print(p)
	return p.out.String(), err
}

func (p *printer) line(format string, args ...any) { fmt.Fprintf(&p.out, format+"\n", args...) }

// place is LINE:COLUMN, after the name of the file unless that is file 0.
func (p *printer) place(span source.Span) string {
	line, column := p.Files[span.File].Position(span.Start)
	if span.File == 0 {
		return fmt.Sprintf("%d:%d", line, column)
	}
	return fmt.Sprintf("%s:%d:%d", filepath.Base(p.Files[span.File].Name()), line, column)
}

// maxQuoted leaves room for two units on a line.
const maxQuoted = 24

// unit is a unit's place and the start of its text.
func (p *printer) unit(unit ir.UnitID) string {
	return p.place(p.Span(unit)) + " " + text.Excerpt(p.Text(p.Span(unit)), maxQuoted)
}

// flags names the bits that are set.
func flags[T ~uint8 | ~uint16 | ~uint32](set T, names string) (words string) {
	for i, name := range strings.Fields(names) {
		if set&(1<<i) != 0 {
			words += " :" + name
		}
	}
	return words
}
