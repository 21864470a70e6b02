package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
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
	var source *analysis.Source
	var err error
	encoding := flags.encoding.value
	if path == "-" {
		source, err = readSource("<stdin>", a.in, encoding)
	} else {
		source, err = openSource(path, encoding)
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s:1:1: cannot read the file: %w", path, failed.Err)
	} else if err != nil {
		return nil, err
	}
	options := analysis.Options{
		WorstCase:   flags.unknown.value == "worst",
		Approximate: flags.approximate,
		Dialect:     flags.dialect.value,
		LoadPath:    flags.loadPath,
		FewPicks:    true,
	}
	if !flags.noImports {
		options.ReadFile = func(path string) (*analysis.Source, error) { return openImport(path, encoding) }
	}
	// The name "-" lies in the working folder.
	if options.Declarations, err = analysis.FindDeclarations(path, openDeclarations); err != nil {
		return nil, err
	}
	heap.Prepare(heapSize)
	return analysis.Analyze(ctx, source, options)
}

// readSource reads just enough past the size limit for DecodeSource to refuse.
func readSource(name string, in io.Reader, encoding string) (*analysis.Source, error) {
	saved, err := io.ReadAll(io.LimitReader(in, analysis.MaxSourceSize+1))
	if err != nil {
		return nil, err
	}
	return analysis.DecodeSource(name, saved, encoding)
}

func openSource(path, encoding string) (*analysis.Source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readSource(path, file, encoding)
}

// openImport is stricter than openSource because the program chose the path,
// not the user: a pipe or a device would block, or never end.
func openImport(path, encoding string) (*analysis.Source, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > analysis.MaxSourceSize:
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", path, analysis.MaxSourceSize>>20)
	}
	return openSource(path, encoding)
}

// openDeclarations passes over a folder of that name, as one in a home folder would be.
func openDeclarations(path string) (*analysis.Source, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fs.ErrNotExist
	}
	return openImport(path, "")
}
