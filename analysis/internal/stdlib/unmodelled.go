package stdlib

import (
	"embed"
	"strings"
	"sync"

	"schemeslice/analysis/internal/dialect"
)

// Each system lists its own procedures for the folder procedures: see
// TestListedProceduresAreTheSystems.
//
//go:embed procedures/*.txt
var procedureFiles embed.FS

var procedureLists = func() (lists [dialect.Count]func() map[string]bool) {
	for id := range dialect.Count {
		lists[id] = sync.OnceValue(func() map[string]bool {
			// A dialect that is no system has no list.
			text, _ := procedureFiles.ReadFile("procedures/" + dialect.Of(id).Name + ".txt")
			names := map[string]bool{}
			for name := range strings.FieldsSeq(string(text)) {
				names[name] = true
			}
			return names
		})
	}
	return lists
}()

// IsProcedure reports whether a dialect's system has a procedure of this name,
// with or without a model. Its operands are then expressions, as a macro's need not be.
func IsProcedure(d *dialect.Dialect, name string) bool {
	names := procedureLists[d.System]()
	return names[name] || names[withoutMark(d, name)]
}
