package analysis

import (
	"context"
	"path/filepath"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
	"schemeslice/analysis/internal/syntax"
)

// A project is the files that one analysis has read.
type project struct {
	readFile func(path string) (*Source, error)
	sources  []*Source
	data     []*syntax.File
	// numbers gives the index of each path that was asked for, or -1.
	numbers map[string]int32
}

func (p *project) add(source *Source) int32 {
	p.sources = append(p.sources, source)
	p.data = append(p.data, syntax.Read(source.Text(), syntax.Options{}))
	return int32(len(p.sources) - 1)
}

func (p *project) load(path string) (file int32, data *syntax.File, ok bool) {
	path = filepath.Clean(path)
	file, asked := p.numbers[path]
	if !asked {
		file = -1
		if source, err := p.readFile(path); err == nil {
			file = p.add(source)
		}
		p.numbers[path] = file
	}
	if file < 0 {
		return 0, nil, false
	}
	return file, p.data[file], true
}

// readProgram reads and expands a file and what it imports.
func readProgram(ctx context.Context, source *Source, options Options) (*ir.Program, *project, error) {
	files := &project{readFile: options.ReadFile, numbers: map[string]int32{filepath.Clean(source.Name()): 0}}
	files.add(source)
	config := expand.Config{
		Known: stdlib.Known, Constant: stdlib.ConstantNamed,
		WorstCase: options.WorstCase, Path: source.Name(), LoadPath: options.LoadPath,
	}
	if options.ReadFile != nil {
		config.Load = files.load
	}
	core, err := expand.Expand(ctx, files.data[0], config)
	return core, files, err
}
