// Schemeslice slices Scheme programs, from the command line or as a language server.
package main

import (
	"os"

	"schemeslice/editors/cli"
)

// version is stamped by the Makefile.
var version string

func main() { os.Exit(cli.Main(version)) }
