// Release makes the packages that `make release` writes. It runs at the top of
// the repository, and is given servers that are already built.
//
//	release archives -o DIR BINARY...
//	release notices -binary BINARY [-bundle METAFILE -root DIR] -o FILE
//
// An archive keeps the repository's layout, with the server at the top. The
// manual's relative links therefore hold, and the Neovim and Emacs packages find
// the server where they find it in a clone.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

var errUsage = errors.New(`usage:
  release archives -o DIR BINARY...
  release notices -binary BINARY [-bundle METAFILE -root DIR] -o FILE`)

func run(args []string) error {
	if len(args) == 0 {
		return errUsage
	}
	flags := flag.NewFlagSet(args[0], flag.ExitOnError)
	output := flags.String("o", "", "where to write")
	binary := flags.String("binary", "", "the server whose Go modules are listed")
	bundle := flags.String("bundle", "", "esbuild's metafile, whose npm packages are listed")
	root := flags.String("root", ".", "the folder where esbuild ran")
	if err := flags.Parse(args[1:]); err != nil {
		return err
	}
	switch {
	case args[0] == "archives" && *output != "" && flags.NArg() > 0:
		return writeArchives(*output, flags.Args())
	case args[0] == "notices" && *output != "" && *binary != "":
		return writeNotices(*output, *binary, *bundle, *root)
	default:
		return errUsage
	}
}
