package expand

import (
	"cmp"
	"embed"
	"io/fs"
	"strings"
	"sync"

	"schemeslice/analysis/internal/expand/rules"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A derived form is a built-in one that is written with syntax-rules, in the folder
// derived. Like a library model it is never run, and need only keep every
// dependence of the real form. Its templates see the common keywords, the other
// derived forms, and every builtin with those that start with %. A use that no
// rule matches is opaque.

//go:embed derived/*.scm
var derivedFiles embed.FS

// derivedStart opens each derived form, in column 1, so that one can be read alone.
const derivedStart = "\n(define-syntax "

// derivedTexts has the text of each derived form, by its name.
var derivedTexts = sync.OnceValue(func() map[string]string {
	texts := map[string]string{}
	// An embedded directory cannot fail to list or to read.
	paths, _ := fs.Glob(derivedFiles, "derived/*.scm")
	for _, path := range paths {
		content, _ := derivedFiles.ReadFile(path)
		for _, text := range strings.Split(string(content), derivedStart)[1:] {
			texts[text[:strings.IndexAny(text, " \r\n")]] = derivedStart + text
		}
	}
	return texts
})

// derivingKeywords are the special forms that only derived forms see.
var derivingKeywords = map[string]*keyword{
	"%thunk":          {expand: (*expander).thunk},
	"%test-body":      {expand: (*expander).testBody},
	"%unless-skipped": {expand: (*expander).unlessSkipped, least: 1},
	"%match-lists":    {expand: (*expander).matchLists, least: 1, chains: true, calls: "error"},
}

// derived completes the keyword of a derived expression.
func derived(name string, k keyword) *keyword {
	k.expand = func(x *expander, f *form) *ir.Node {
		if result := x.derive(name, f); result != nil {
			return x.expression(result)
		}
		return nil
	}
	return &k
}

// derivedDefinition is the keyword of a derived form that defines something.
func derivedDefinition(name string) *keyword {
	return &keyword{scan: func(x *expander, f *form) bool {
		result := x.derive(name, f)
		if result != nil {
			x.scanAsOne(f, func() { x.scanInPlace(f, result) })
		}
		return result != nil
	}}
}

// derive rewrites f as a use of a derived form, or gives nil.
func (x *expander) derive(name string, f *form) *form {
	if x.derivedRules[name] == nil {
		definition := x.convert(syntax.Read(derivedTexts()[name], syntax.Options{}).Forms[0], 0, 0)
		x.derivedRules[name] = rules.SyntaxRules(definition.Items[2])
	}
	return x.derivedRules[name](&derivedHost{macroHost{x, x.coreMacro()}}, f)
}

// coreMacro stands for every derived form, as the owner of their environment.
func (x *expander) coreMacro() *macro {
	if x.core == nil {
		m := newModule()
		m.imports = []importSet{(*expander).coreBinding}
		x.core = &macro{env: environment{module: m}}
	}
	return x.core
}

// coreName is a symbol that means what it does in a derived form.
func (x *expander) coreName(name string) *form {
	return (&macroHost{x, x.coreMacro()}).Alias(x.intern(name))
}

// coreBinding is what a name means in a derived form, whatever the program assigns.
func (x *expander) coreBinding(name string, _ bool) *binding {
	key := formName{name: name}
	if b := x.formBindings[key]; b != nil {
		return b
	}
	k := cmp.Or(x.formSets["core"].keywords[name], x.keywords[name])
	switch {
	case derivedTexts()[name] != "":
		k = derived(name, keyword{})
	case k == nil && strings.HasPrefix(name, "%"):
		// Many of these are no values, so an opaque form must not mention them.
		k = &keyword{catches: name == "%try", expand: func(x *expander, f *form) *ir.Node {
			return x.primitive(name, x.expressions(f.Items[1:])...)
		}}
	}
	b := x.formBinding(key, k)
	b.core = true
	return b
}

// thunk expands (%thunk body …), a procedure that is called where it stands.
func (x *expander) thunk(f *form) *ir.Node { return x.function(x.body(f.Items[1:])) }

// A derivedHost is the rules.Host for one use of a derived form.
type derivedHost struct{ macroHost }

func (h *derivedHost) IsLiteral(name *form, literal *identifier) bool {
	return h.x.is(name, literal.Name)
}

// Capture leaves a definition deletable: these forms take them only in bodies.
func (h *derivedHost) Capture(*form) {}
