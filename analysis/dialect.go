package analysis

import "schemeslice/analysis/internal/dialect"

// Dialects lists the names that Options.Dialect may have, beside "auto".
func Dialects() []string { return dialect.Names() }

// CheckDialect says what is wrong with a value of Options.Dialect, if anything.
func CheckDialect(name string) error {
	_, err := named(name, dialect.Named)
	return err
}

// named finds what a setting asks for. It is nil if that is left to the file.
func named[T any](name string, find func(string) (*T, error)) (asked *T, err error) {
	if name != "" && name != "auto" {
		asked, err = find(name)
	}
	return asked, err
}

// Dialect names the dialect that file 0 was read in, and says why in a phrase
// such as "#lang racket/base" or "its imports".
func (p *Program) Dialect() (name, reason string) {
	choice := p.picker.Project.Dialect
	return choice.Name, choice.Reason
}
