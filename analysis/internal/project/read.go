// Package project reads a file and those that it imports, and expands them to the
// core language. After an edit inside one definition it reads that alone: see edit.go.
package project

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"unicode/utf8"

	"schemeslice/analysis/internal/declare"
	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
)

// maxData bounds the data of all of a program's files. It is about 130,000 lines of
// dense list code, whose analysis fits in 2 GB.
const maxData = 2_000_000

// Options are all that decides how a text is read, beside the files.
type Options struct {
	WorstCase bool
	// Dialect is nil if the file decides.
	Dialect *dialect.Dialect
	// ReadFile is nil if imports are not followed.
	ReadFile func(path string) (*source.File, error)
	LoadPath []string
	Declared declare.Table
}

// A Project is the files that one analysis has read.
type Project struct {
	// Files starts with the file that was asked for, and Dialect is that file's.
	Files   []*source.File
	Dialect dialect.Choice
	// reading is nil if the next edit must be read in full.
	reading *reading
}

// A loader reads the files that the expander asks for.
type loader struct {
	Project
	readFile func(path string) (*source.File, error)
	data     []*syntax.File
	// numbers gives the index of each path that was asked for, or else why it has none.
	numbers map[string]int32
	size    int
}

// The numbers of files that are no part of a project.
const (
	unreadableFile int32 = -1 - iota
	oversizeFile
)

// add reads a file and gives its index, if there is room for it.
func (l *loader) add(file *source.File, options syntax.Options) int32 {
	// To the reader, no room would mean no limit.
	if l.size == maxData {
		return oversizeFile
	}
	options.Path, options.MaxSize = file.Name(), maxData-l.size
	data := syntax.Read(file.Text(), options)
	if data.Choice.Refusal != "" && len(l.Files) > 0 {
		return unreadableFile
	}
	if l.size+data.Size > maxData {
		return oversizeFile
	}
	l.Files, l.data, l.size = append(l.Files, file), append(l.data, data), l.size+data.Size
	return int32(len(l.Files) - 1)
}

func (l *loader) load(path string) (number int32, data *syntax.File, ok bool) {
	path = filepath.Clean(path)
	number, asked := l.numbers[path]
	if !asked {
		number = unreadableFile
		if file, err := l.readFile(path); err == nil {
			number = l.add(file, syntax.Options{Importer: l.Dialect.Dialect})
		}
		l.numbers[path] = number
	}
	if number < 0 {
		return 0, nil, false
	}
	return number, l.data[number], true
}

// TooLarge is the error for a program that has more than a limit of some things.
func TooLarge(file *source.File, limit int, things string) error {
	return file.ErrorAt(source.Span{}, fmt.Sprintf("the program is too large to slice: it has more than %d %s", limit, things))
}

// Doubts lists what was guessed in decoding the files.
func (p *Project) Doubts() (notes []ir.Note) {
	for number, file := range p.Files {
		if text := file.Decoded(); text.Doubt != "" {
			_, size := utf8.DecodeRuneInString(text.UTF8[text.DoubtAt:])
			notes = append(notes, ir.Note{Span: ir.Span{File: int32(number), Start: int32(text.DoubtAt), End: int32(text.DoubtAt + size)}, Message: text.Doubt})
		}
	}
	return notes
}

// Read reads and expands a file and what it imports. Previous, unless it is nil, is the
// project of an earlier text of the file. The result is the same without it.
func Read(ctx context.Context, file *source.File, options Options, previous *Project) (*ir.Program, *Project, error) {
	// Decoding can treble the size of a file that is within the limit.
	if len(file.Text()) > 3*source.MaxSize {
		return nil, nil, TooLarge(file, source.MaxSize, "bytes")
	}
	if core, edited := readEdit(ctx, file, options, previous); core != nil {
		return core, edited, nil
	}
	l := &loader{readFile: options.ReadFile, numbers: map[string]int32{filepath.Clean(file.Name()): 0}}
	if l.add(file, syntax.Options{Dialect: options.Dialect}) < 0 {
		return nil, nil, TooLarge(file, maxData, "lists and atoms")
	}
	if l.Dialect = l.data[0].Choice; l.Dialect.Refusal != "" {
		header := l.data[0].Errors[0]
		return nil, nil, file.ErrorAt(source.Span{Start: int(header.Start), End: int(header.End)}, header.Message)
	}
	config := configure(l.Dialect.Dialect, file.Name(), options)
	if options.ReadFile != nil {
		config.Load, config.Search = l.load, l.Dialect.Search()
	}
	core, basis, err := expand.Expand(ctx, l.data[0], config)
	return core, &Project{l.Files, l.Dialect, newReading(basis, l.numbers, options)}, err
}

// configure gives the expander the library of a dialect.
func configure(d *dialect.Dialect, path string, options Options) expand.Config {
	return expand.Config{
		Dialect: d,
		Known:   func(name string) bool { return stdlib.Resolve(d, name) != "" },
		Builtin: func(in *dialect.Dialect, name string) string {
			// A student's member gives a boolean, but not so in a module that they require.
			return cmp.Or(stdlib.Resolve(cmp.Or(in, d), name), stdlib.Resolve(d, name))
		},
		Procedure: func(name string) bool { return stdlib.IsProcedure(d, name) },
		Constant:  func(name string) (ir.Types, bool) { return stdlib.ConstantIn(d, name) },
		Declared:  options.Declared,
		WorstCase: options.WorstCase, Path: path, LoadPath: options.LoadPath, MaxRevisable: maxRevisable,
	}
}
