// Large writes a generated program of each shape into a folder, for the benchmarks
// of the server, which cannot import package generate.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"schemeslice/analysis/internal/testkit/generate"
)

func main() {
	lines := flag.Int("lines", 20_000, "about how long each program is")
	folder := flag.String("to", ".", "the folder to write in")
	flag.Parse()
	for _, shape := range generate.Shapes() {
		path := filepath.Join(*folder, fmt.Sprintf("%s-%d.scm", shape, *lines))
		if err := os.WriteFile(path, []byte(generate.Large(shape, *lines)), 0o600); err != nil {
			log.Fatal(err)
		}
	}
}
