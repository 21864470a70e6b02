package analysis

import (
	"context"

	"schemeslice/analysis/internal/inspect"
)

// Phases lists the names that Inspect takes, in the order that they run.
func Phases() []string { return inspect.Phases() }

// Inspect analyses a file and prints what one phase made of it. The text is for people,
// and may change in any release.
func Inspect(ctx context.Context, file *Source, options Options, phase string) (string, error) {
	inner, err := options.inner()
	if err != nil {
		return "", err
	}
	return inspect.Phase(ctx, file.file(), inner, phase)
}

// Inspect likewise prints the part of the automaton that a backward slice reached.
func (s *Slice) Inspect() string { return inspect.Pick(s.picked) }
