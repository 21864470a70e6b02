package analysis

import "schemeslice/analysis/internal/dialect"

// Dialects lists the names that Options.Dialect may have, beside "auto".
func Dialects() []string { return dialect.Names() }

// CheckDialect says what is wrong with a value of Options.Dialect, if anything.
func CheckDialect(name string) error {
	_, err := dialectNamed(name)
	return err
}

// dialectNamed is nil if the choice is left to the file.
func dialectNamed(name string) (asked *dialect.Dialect, err error) {
	if name != "" && name != "auto" {
		asked, err = dialect.Named(name)
	}
	return asked, err
}

// Dialect names the dialect that file 0 was read in, and says why in a phrase
// such as "#lang racket/base" or "its imports".
func (p *Program) Dialect() (name, reason string) { return p.dialect.Name, p.dialect.Reason }
