package expand

import (
	"slices"

	"schemeslice/analysis/internal/dialect"
)

// This file lays a dialect's special forms over the common ones. A set of forms is
// imported like a library, so each module of a program has its own.

// A formSet holds the special forms of a language or of a library.
type formSet struct {
	// A nil keyword hides the common one of that name.
	keywords map[string]*keyword
	// extends names the sets that lie under this one.
	extends []string
	traits  traits
}

// Traits are how a language's common forms differ from those of other Schemes.
type traits uint8

const (
	// keywordArguments passes #:name value as Racket does.
	keywordArguments traits = 1 << iota
	// innerDefinitions gives when and cond a scope of their own even at the top level.
	innerDefinitions
	// wholeShadowing lets no part of a module see what one of its definitions hides.
	wholeShadowing
)

func (m *module) has(t traits) bool { return m.traits&t != 0 }

// formSets has the sets that dialects and libraryForms name.
var formSets = map[string]*formSet{
	"core":           {keywords: derivingKeywords},
	"racket-modules": {keywords: racketModuleKeywords, traits: keywordArguments | innerDefinitions | wholeShadowing},
	"racket":         {keywords: racketKeywords, extends: []string{"racket-modules"}},
	"threading":      {keywords: threadingKeywords},
	"mzscheme":       {keywords: mzschemeKeywords},
	"rackunit":       {keywords: rackunitKeywords},
	"htdp":           {keywords: studentKeywords, extends: []string{"check-expect"}},
	"check-expect":   {keywords: checkExpectKeywords},
	"eopl":           {keywords: eoplKeywords, extends: []string{"racket-modules"}},
	"chez":           {keywords: chezKeywords},
	"chicken":        {keywords: chickenKeywords},
	"gambit":         {keywords: gambitKeywords},
	"guile-control":  {keywords: guileControlKeywords},
	"srfi-64":        {keywords: srfi64Keywords},
	"sicp":           {keywords: sicpKeywords, extends: []string{"racket-modules"}},
}

// libraryForms gives the set that importing a built-in library brings in. Its
// key is the library's name, with a slash between the parts.
var libraryForms = splitNames(map[string]string{
	"rackunit rackunit/text-ui schemeunit":                                   "rackunit",
	"test-engine/racket-tests test-engine/scheme-tests":                      "check-expect",
	"srfi/64 srfi/srfi-64 srfi/:64 srfi/:64/testing srfi-64 chibi/test test": "srfi-64",
	"threading":                    "threading",
	"ice-9/control":                "guile-control",
	"eopl eopl/eopl eopl/datatype": "eopl",
})

// A formName is a name as one set of forms has it.
type formName struct {
	set  *formSet
	name string
}

// speak gives a new module the forms of a dialect, which may be nil.
func (x *expander) speak(m *module, d *dialect.Dialect) {
	if m.dialect = d; d != nil {
		for _, name := range d.Forms {
			m.imports = append(m.imports, x.importForms(m, name))
		}
	}
}

// importForms is the import set for a set of forms, and for those under it.
func (x *expander) importForms(m *module, name string) importSet {
	var sets []*formSet
	for names := []string{name}; len(names) > 0; names = names[1:] {
		if set := x.formSets[names[0]]; set != nil {
			sets, names = append(sets, set), slices.Concat(names, set.extends)
			m.traits |= set.traits
		}
	}
	return func(x *expander, name string, _ bool) *binding {
		for _, set := range sets {
			if k, ok := set.keywords[name]; ok && !x.assignedFree[name] {
				return x.formBinding(formName{set, name}, k)
			}
		}
		return nil
	}
}

// formBinding is the one binding of a keyword of a set.
func (x *expander) formBinding(name formName, k *keyword) *binding {
	b := x.formBindings[name]
	if b == nil {
		b = &binding{id: x.intern(name.name), free: true, keyword: k, builtin: name.name}
		if k != nil {
			b.meaning = keywordName
		} else if x.config.Known(name.name) {
			b.meaning = builtinName
		}
		x.formBindings[name] = b
	}
	return b
}
