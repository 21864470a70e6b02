package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
	"schemeslice/analysis/heap"
)

// analysisFlags are shared by every command that analyses a file.
type analysisFlags struct {
	unknown           choice
	dialect, encoding name
	loadPath          []string
	noImports         bool
	approximate       bool
}

func (f *analysisFlags) register(command *cobra.Command) {
	f.unknown.register(command, "unknown", "what effects to assume of unknown names", "convention", "worst")
	f.dialect.register(command, "dialect", "read FILE as one of "+strings.Join(analysis.Dialects(), ", "), analysis.CheckDialect, analysis.Dialects()...)
	f.encoding.register(command, "encoding", "the encoding of FILE and its imports", analysis.CheckEncoding,
		"utf-8", "latin-1", "windows-1251", "windows-1252", "koi8-r", "shift_jis", "euc-jp", "euc-kr", "gbk", "big5")
	flags := command.Flags()
	flags.StringArrayVarP(&f.loadPath, "load-path", "L", nil, "also look for imports in `DIR` (may be repeated)")
	flags.BoolVar(&f.noImports, "no-imports", false, "read none of the files that FILE imports")
	flags.BoolVar(&f.approximate, "approximate", false, "do not tell list positions apart, as in the paper")
	cobra.CheckErr(command.MarkFlagDirname("load-path"))
}

// heapSize is more than the largest real program takes, of 11,000 lines.
const heapSize = 256 << 20

// analyze reads and analyses the file named on the command line.
func (a *app) analyze(ctx context.Context, path string, flags *analysisFlags) (*analysis.Program, error) {
	source, options, err := a.open(path, flags)
	if err != nil {
		return nil, err
	}
	heap.Prepare(heapSize)
	return analysis.Analyze(ctx, source, options)
}

// open reads that file, and gives the options that the flags ask for.
func (a *app) open(path string, flags *analysisFlags) (source *analysis.Source, options analysis.Options, err error) {
	encoding := flags.encoding.value
	if path == "-" {
		source, err = analysis.ReadSource("<stdin>", a.in, encoding)
	} else {
		source, err = openNamed(path, encoding)
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, options, fmt.Errorf("%s:1:1: cannot read the file: %w", path, failed.Err)
	} else if err != nil {
		return nil, options, err
	}
	options = analysis.Options{
		WorstCase:   flags.unknown.value == "worst",
		Approximate: flags.approximate,
		Dialect:     flags.dialect.value,
		LoadPath:    flags.loadPath,
		FewPicks:    true,
	}
	if !flags.noImports {
		options.ReadFile = func(path string) (*analysis.Source, error) { return analysis.OpenSource(path, encoding) }
	}
	// The name "-" lies in the working folder.
	options.Declarations, err = analysis.FindDeclarations(path, openDeclarations)
	return source, options, err
}

// openDeclarations passes over a folder of that name, as one in a home folder would be.
func openDeclarations(path string) (*analysis.Source, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fs.ErrNotExist
	}
	return analysis.OpenSource(path, "")
}

// openNamed takes a pipe or a device too, since the user chose the path.
func openNamed(path, encoding string) (*analysis.Source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return analysis.ReadSource(path, file, encoding)
}
