package analysis

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"unicode/utf8"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
)

// maxData bounds the data of all of a program's files, and maxExpressions the
// program once library procedures are copied in. Each is about 130,000 lines of
// dense list code, whose analysis fits in 2 GB.
const (
	maxData        = 2_000_000
	maxExpressions = 1_800_000
)

// A project is the files that one analysis has read.
type project struct {
	readFile func(path string) (*Source, error)
	sources  []*Source
	// dialect is that of file 0.
	dialect dialect.Choice
	data    []*syntax.File
	// numbers gives the index of each path that was asked for, or else why it has none.
	numbers map[string]int32
	size    int
	reading *reading
}

// The numbers of files that are no part of a project.
const (
	unreadableFile int32 = -1 - iota
	oversizeFile
)

// add reads a file and gives its index, if there is room for it.
func (p *project) add(source *Source, options syntax.Options) int32 {
	// To the reader, no room would mean no limit.
	if p.size == maxData {
		return oversizeFile
	}
	options.Path, options.MaxSize = source.Name(), maxData-p.size
	data := syntax.Read(source.Text(), options)
	if data.Choice.Refusal != "" && len(p.sources) > 0 {
		return unreadableFile
	}
	if p.size+data.Size > maxData {
		return oversizeFile
	}
	p.sources, p.data, p.size = append(p.sources, source), append(p.data, data), p.size+data.Size
	return int32(len(p.sources) - 1)
}

func tooLarge(source *Source, limit int, things string) error {
	return source.errorAt(Span{}, fmt.Sprintf("the program is too large to slice: it has more than %d %s", limit, things))
}

func (p *project) load(path string) (file int32, data *syntax.File, ok bool) {
	path = filepath.Clean(path)
	file, asked := p.numbers[path]
	if !asked {
		file = unreadableFile
		if source, err := p.readFile(path); err == nil {
			file = p.add(source, syntax.Options{Importer: p.dialect.Dialect})
		}
		p.numbers[path] = file
	}
	if file < 0 {
		return 0, nil, false
	}
	return file, p.data[file], true
}

// doubts lists what was guessed in decoding the files.
func (p *project) doubts() (notes []ir.Note) {
	for file, source := range p.sources {
		if text := &source.decoded; text.Doubt != "" {
			_, size := utf8.DecodeRuneInString(text.UTF8[text.DoubtAt:])
			notes = append(notes, ir.Note{Span: ir.Span{File: int32(file), Start: int32(text.DoubtAt), End: int32(text.DoubtAt + size)}, Message: text.Doubt})
		}
	}
	return notes
}

// readProgram reads and expands a file and what it imports.
func readProgram(ctx context.Context, source *Source, options Options) (*ir.Program, *project, error) {
	// Decoding can treble the size of a file that is within the limit.
	if len(source.Text()) > 3*MaxSourceSize {
		return nil, nil, tooLarge(source, MaxSourceSize, "bytes")
	}
	asked, err := named(options.Dialect, dialect.Named)
	if err != nil {
		return nil, nil, err
	}
	if core, files := readEdit(ctx, source, options); core != nil {
		return core, files, nil
	}
	files := &project{readFile: options.ReadFile, numbers: map[string]int32{filepath.Clean(source.Name()): 0}}
	if files.add(source, syntax.Options{Dialect: asked}) < 0 {
		return nil, nil, tooLarge(source, maxData, "lists and atoms")
	}
	choice := files.data[0].Choice
	if files.dialect = choice; choice.Refusal != "" {
		header := files.data[0].Errors[0]
		return nil, nil, source.errorAt(Span{Start: int(header.Start), End: int(header.End)}, header.Message)
	}
	config := expand.Config{
		Dialect: choice.Dialect,
		Known:   func(name string) bool { return stdlib.Resolve(choice.Dialect, name) != "" },
		Builtin: func(in *dialect.Dialect, name string) string {
			// A student's member gives a boolean, but not so in a module that they require.
			return cmp.Or(stdlib.Resolve(cmp.Or(in, choice.Dialect), name), stdlib.Resolve(choice.Dialect, name))
		},
		Procedure: func(name string) bool { return stdlib.IsProcedure(choice.Dialect, name) },
		Constant:  func(name string) (ir.Types, bool) { return stdlib.ConstantIn(choice.Dialect, name) },
		Declared:  options.Declarations.declared(),
		WorstCase: options.WorstCase, Path: source.Name(), LoadPath: options.LoadPath, MaxRevisable: maxRevisable,
	}
	if options.ReadFile != nil {
		config.Load, config.Search = files.load, choice.Search()
	}
	core, basis, err := expand.Expand(ctx, files.data[0], config)
	files.reading = newReading(basis, files.numbers, options)
	return core, files, err
}
