// Schemeslice slices Scheme programs, from the command line or as a language server.
package main

import (
	_ "embed"
	"os"
	"runtime/debug"
	"strings"

	"schemeslice/editors/cli"
)

// version is that of the server, the editors' packages and the archives alike.
//
//go:embed .version
var version string

// softMemoryLimit makes the collector work harder near the size of the largest
// program that is accepted, where the heap would otherwise double past 2 GB.
const softMemoryLimit = 1200 << 20

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemoryLimit)
	}
	os.Exit(cli.Main(strings.TrimSpace(version)))
}
