package expand

import (
	"strings"

	"schemeslice/analysis/internal/expand/tree"
)

// nativeFeatures are the SLIB features that every modern Scheme has built in, so
// that requiring them loads nothing.
var nativeFeatures = splitNames(map[string]bool{
	"values dynamic-wind eval macro defmacro fluid-let delay promise string-port with-file": true,
	"multiarg-apply multiarg/and- rationalize rev4-optional-procedures r4rs r5rs":           true,
	"inexact real rational complex bignum full-continuation char-ready?":                    true,
	"srfi-0 srfi-1 srfi-2 srfi-6 srfi-8 srfi-9 srfi-11 srfi-23 srfi-39 srfi-61":             true,
})

// featureFiles reads the files that provide a feature of SLIB's require.
func (x *expander) featureFiles(feature string, seen map[string]bool) (sources []*sourceFile, ok bool) {
	if nativeFeatures[feature] || seen[feature] {
		return nil, true
	}
	seen[feature] = true
	folders, name := x.folders(), feature
	if entry := x.catalog()[feature]; entry != nil {
		last := entry.Items[len(entry.Items)-1]
		if !last.IsString() {
			// An alias, or an aggregate of other features.
			for _, other := range entry.Items[1:] {
				if !other.Named("aggregate") {
					more, found := x.featureFiles(other.Text, seen)
					if !found {
						return nil, false
					}
					sources = append(sources, more...)
				}
			}
			return sources, true
		}
		name = last.Text
	}
	source := x.findFile(folders, strings.TrimSuffix(name, ".scm"), ".scm")
	return []*sourceFile{source}, source != nil
}

// catalog maps features to their entries in SLIB's own catalog, such as
// (hash-table source "hashtab"), if that is in one of the folders.
func (x *expander) catalog() map[string]*form {
	source := x.findFile(x.folders(), "mklibcat.scm", "")
	if source == nil {
		return nil
	}
	if x.catalogs[source] == nil {
		x.catalogs[source] = map[string]*form{}
		for _, f := range source.forms {
			collectEntries(f, false, x.catalogs[source])
		}
	}
	return x.catalogs[source]
}

func collectEntries(f *form, quoted bool, entries map[string]*form) {
	head := f.HeadName()
	isWord := func(item *form) bool { return item.IsSymbol() || item.IsString() }
	if quoted && head != "" && f.IsList(2) && tree.All(f.Items, isWord) {
		if entries[head] == nil {
			entries[head] = f
		}
		return
	}
	for _, item := range f.Items {
		collectEntries(item, quoted || head == "quote", entries)
	}
}
