package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"schemeslice/analysis"
	"schemeslice/analysis/heap"
)

// analysisFlags are shared by every command that analyses a file.
type analysisFlags struct {
	unknown     choice
	loadPath    []string
	noImports   bool
	approximate bool
}

func (f *analysisFlags) register(command *cobra.Command) {
	f.unknown.register(command, "unknown", "what effects to assume of unknown names", "convention", "worst")
	flags := command.Flags()
	flags.StringArrayVarP(&f.loadPath, "load-path", "L", nil, "also look for imports in `DIR` (may be repeated)")
	flags.BoolVar(&f.noImports, "no-imports", false, "read no file but FILE")
	flags.BoolVar(&f.approximate, "approximate", false, "do not tell list positions apart, as in the paper")
	cobra.CheckErr(command.MarkFlagDirname("load-path"))
}

// heapSize is more than the largest real program takes, of 11,000 lines.
const heapSize = 256 << 20

// analyze reads and analyses the file named on the command line.
func (a *app) analyze(ctx context.Context, path string, flags *analysisFlags) (*analysis.Program, error) {
	var source *analysis.Source
	var err error
	if path == "-" {
		source, err = readSource("<stdin>", a.in)
	} else {
		source, err = openSource(path)
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s:1:1: cannot read the file: %w", path, failed.Err)
	} else if err != nil {
		return nil, err
	}
	options := analysis.Options{
		WorstCase:   flags.unknown.value == "worst",
		Approximate: flags.approximate,
		LoadPath:    flags.loadPath,
		FewPicks:    true,
	}
	if !flags.noImports {
		options.ReadFile = openImport
	}
	heap.Prepare(heapSize)
	return analysis.Analyze(ctx, source, options)
}

// readSource reads just enough past the size limit for NewSource to refuse.
func readSource(name string, in io.Reader) (*analysis.Source, error) {
	saved, err := io.ReadAll(io.LimitReader(in, analysis.MaxSourceSize+1))
	if err != nil {
		return nil, err
	}
	return analysis.NewSource(name, saved)
}

func openSource(path string) (*analysis.Source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readSource(path, file)
}

// openImport is stricter than openSource because the program chose the path,
// not the user: a pipe or a device would block, or never end.
func openImport(path string) (*analysis.Source, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > analysis.MaxSourceSize:
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", path, analysis.MaxSourceSize>>20)
	}
	return openSource(path)
}
