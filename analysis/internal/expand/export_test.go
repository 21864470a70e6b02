package expand

import (
	"maps"
	"slices"
)

// KeywordsBySet lists the names in each set of forms, and under "" the common ones.
func KeywordsBySet() map[string][]string {
	names := map[string][]string{"": slices.Sorted(maps.Keys(keywords))}
	for name, set := range formSets {
		names[name] = slices.Sorted(maps.Keys(set.keywords))
	}
	return names
}
