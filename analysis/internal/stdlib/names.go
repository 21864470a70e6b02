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
func KnownToModels(name string) bool {
	_, primitive := primitives()[name]
	_, intrinsic := Intrinsics[name]
	return primitive || intrinsic || models()[name] != nil || IsSelectorPath(name)
}

// Names lists, sorted, every primitive, model and intrinsic, the % names
// included. It leaves out c[ad]+r, of which there is no end.
func Names() []string {
	names := slices.Collect(maps.Keys(primitives()))
	names = slices.AppendSeq(names, maps.Keys(models()))
	names = slices.AppendSeq(names, maps.Keys(Intrinsics))
	slices.Sort(names)
	return slices.Compact(names)
}

// IsSelectorPath reports whether name is c[ad]+r.
func IsSelectorPath(name string) bool {
	path, opens := strings.CutPrefix(name, "c")
	path, closes := strings.CutSuffix(path, "r")
	return opens && closes && path != "" && strings.Trim(path, "ad") == ""
}
