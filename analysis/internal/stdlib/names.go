package stdlib

import (
	"maps"
	"slices"
	"strings"
)

// indexSize is room for the primitives, or for the models: each are about 600.
// A new process pays for every page that it touches, and a map that grows
// touches twice as many.
const indexSize = 700

// Known reports whether a program may call name without defining it.
func Known(name string) bool {
	return !strings.HasPrefix(name, "%") && KnownToModels(name)
}

// KnownToModels is Known with the % names, which user code cannot see.
func KnownToModels(builtin string) bool {
	s, name := shelfOf(builtin)
	_, intrinsic := Intrinsics[builtin]
	return intrinsic || s.has(name) || IsSelectorPath(builtin)
}

// Names lists, sorted, every primitive, model and intrinsic, the % names
// included. It leaves out c[ad]+r, of which there is no end.
func Names() []string {
	names := slices.Collect(maps.Keys(Intrinsics))
	for _, s := range shelves {
		for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(s.primitives())), maps.Keys(s.models())) {
			names = append(names, s.builtin(name))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// IsSelectorPath reports whether name is c[ad]+r.
func IsSelectorPath(name string) bool {
	path, opens := strings.CutPrefix(name, "c")
	path, closes := strings.CutSuffix(path, "r")
	return opens && closes && path != "" && strings.Trim(path, "ad") == ""
}
