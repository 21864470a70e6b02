package analysis

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"schemeslice/analysis/internal/declare"
	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/stdlib"
)

// DeclarationsFile is the name of the file that holds a project's Declarations.
const DeclarationsFile = ".schemeslice"

// Declarations say what some names do whose definitions cannot be read.
type Declarations struct{ table declare.Table }

// ParseDeclarations reads a file of declarations. A bad one gives an *Error, whose
// Span is in that file.
func ParseDeclarations(source *Source) (*Declarations, error) {
	table, fault := declare.Parse(source.Text(), isBuiltIn)
	if fault != nil {
		return nil, source.file().ErrorAt(Span{Start: fault.Start, End: fault.End}, fault.Cause)
	}
	return &Declarations{table}, nil
}

// FindDeclarations reads the DeclarationsFile in the folder of a file, or else in
// the nearest folder above. It gives nil if there is none.
func FindDeclarations(path string, readFile func(path string) (*Source, error)) (*Declarations, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	for folder := filepath.Dir(path); folder != path; folder, path = filepath.Dir(folder), folder {
		name := filepath.Join(folder, DeclarationsFile)
		source, err := readFile(name)
		if err == nil {
			return ParseDeclarations(source)
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("cannot read the declarations in %s: %w", name, err)
		}
	}
	return nil, nil
}

// isBuiltIn asks every dialect, since a project's files need not share one.
func isBuiltIn(name string) bool {
	for id := range dialect.Count {
		if stdlib.Resolve(dialect.Of(id), name) != "" {
			return true
		}
	}
	return expand.IsSyntax(name)
}

func (d *Declarations) declared() declare.Table {
	if d == nil {
		return nil
	}
	return d.table
}
