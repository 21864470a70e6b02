package expand

import (
	"strings"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/ir"
)

// An environment is a module and the open scopes up to a depth. A macro is used
// only while its scope is open, so that is all it must remember.
type environment struct {
	module *module
	depth  int32
}

// A meaning is the kind of thing that a name stands for.
type meaning uint8

const (
	unknownName meaning = iota
	variableName
	builtinName
	keywordName
	macroName
	evalName
)

// A binding is what a name stands for.
type binding struct {
	meaning meaning
	// free reports that the program does not define the name.
	free bool
	// core reports that a derived form names it, so that no dialect changes it.
	core bool
	// procedure reports that the variable is defined as one.
	procedure bool
	// mayBeMacro reports that what defined the variable was not understood.
	mayBeMacro bool
	depth      int32
	// since is the top-level position from which it replaces hidden.
	since int32
	// definedAt is 1 more than the position of a top-level variable's definition,
	// once that has been emitted.
	definedAt int32

	id       *identifier
	variable *ir.Var
	keyword  *keyword
	// builtin is the name that the standard library has for it.
	builtin string
	macro   *macro
	record  *recordType
	// source and module say where a top-level variable is defined.
	source *form
	module *module
	// hidden is the binding that this one shadows, and rival the one that holds
	// instead if cond-expand takes another branch.
	hidden, rival *binding
}

// scopes files the local bindings under their identifiers, so that neither opening
// a scope nor looking a name up costs more in a large one.
type scopes struct {
	// symbols holds those that the top level does not yet.
	symbols     map[string]*identifier
	meanings    []meanings
	identifiers tree.Slab[identifier]
	// Top-level bindings outlast the others, so they must not share their memory.
	bindings, globalBindings tree.Slab[binding]
	// trail lists the local bindings in the order that they were made.
	trail []*binding
	depth int32
	// position is the index of the top-level item being emitted.
	position int32
	// delayed counts the procedures and promises around the current form.
	delayed int
}

// meanings are the bindings of one identifier outside any module.
type meanings struct {
	// local is its innermost binding in the scopes that are open.
	local *binding
	// free is what a symbol means where nothing binds it.
	free *binding
}

func (x *expander) newIdentifier(name string) *identifier {
	id := x.identifiers.One()
	id.Name, id.Number = name, int32(len(x.meanings))
	x.meanings = digraph.Append(x.meanings, meanings{})
	return id
}

func (x *expander) intern(name string) *identifier {
	id := x.symbols[name]
	if id == nil {
		id = x.knownSymbols[name]
	}
	if id == nil {
		// A part of the text would keep all of it alive.
		id = x.newIdentifier(strings.Clone(name))
		if name == "unquote" || name == "unquote-splicing" {
			id.Marks = tree.HasUnquote
		} else if k := x.keywords[name]; k != nil && k.loads {
			id.Marks = tree.HasLoad
		}
		x.symbols[id.Name] = id
		x.addSpelling(id)
	}
	return id
}

func (x *expander) here() environment { return environment{x.module, x.depth} }

// open starts a scope, which lasts until closeTo is given the result.
func (x *expander) open() (outer int32) {
	x.depth++
	return x.depth - 1
}

func (x *expander) closeTo(depth int32) {
	for len(x.trail) > 0 && x.trail[len(x.trail)-1].depth > depth {
		b := x.trail[len(x.trail)-1]
		x.meanings[b.id.Number].local, x.trail = b.hidden, x.trail[:len(x.trail)-1]
	}
	x.depth = depth
}

func (x *expander) resolve(name *form) *binding { return x.resolveIn(name.ID, x.here()) }

func (x *expander) resolveIn(id *identifier, env environment) *binding {
	for {
		for b := x.meanings[id.Number].local; b != nil; b = b.hidden {
			if b.depth <= env.depth {
				return b
			}
		}
		if b := env.module.names[id]; b != nil {
			for b.hidden != nil && x.position < b.since {
				b = b.hidden
			}
			return b
		}
		if id.Base == nil {
			return x.imported(env.module, id)
		}
		for m := env.module; m.enclosed; m = m.outer {
			if b := m.outer.names[id]; b != nil {
				return b
			}
		}
		origin := id.Origin.(*environment)
		id, env = id.Base, environment{origin.module, min(env.depth, origin.depth)}
	}
}

// resolveHead is the binding of the head of f, or nil if it has none.
func (x *expander) resolveHead(f *form) *binding {
	if head := f.Head(); head != nil {
		return x.resolve(head)
	}
	return nil
}

// keywordOf is the name of the keyword that starts f, or "".
func (x *expander) keywordOf(f *form) string {
	if b := x.resolveHead(f); b != nil && b.meaning == keywordName {
		return b.id.Name
	}
	return ""
}

// is reports whether f is an auxiliary word, such as else, that no variable hides.
func (x *expander) is(f *form, word string) bool {
	if !f.Named(word) {
		return false
	}
	return x.resolveLiteral(f).meaning != variableName
}

// resolveLiteral resolves a name that is being compared with a keyword or a
// macro's literal. A binding that stops it matching must stay, read or not.
func (x *expander) resolveLiteral(f *form) *binding {
	b := x.resolve(f)
	if b.meaning == variableName {
		x.need(x.owner, b.variable.Unit)
	}
	return b
}

// install binds an identifier in the innermost scope.
func (x *expander) install(id *identifier, m meaning) *binding {
	if x.depth > 0 {
		b, local := x.bindings.One(), &x.meanings[id.Number].local
		b.id, b.meaning, b.depth, b.hidden = id, m, x.depth, *local
		*local, x.trail = b, append(x.trail, b)
		return b
	}
	b := x.globalBindings.One()
	b.id, b.meaning = id, m
	b.hidden, b.since, b.module = x.declared(id), int32(len(x.items)), x.module
	if b.hidden == nil && coreKeywords[id.Name] && id.Base == nil && (!x.module.declared || x.module.guile) {
		// Each form is expanded as it is read, so the earlier ones saw the keyword.
		b.hidden = x.imported(x.module, id)
	}
	// What is remembered of a name with two meanings depends on who asks first.
	x.entangled = x.entangled || b.hidden != nil
	x.module.names[id] = b
	x.globals = append(x.globals, b)
	if id.Base != nil && !x.module.declared {
		// Many Schemes do not rename what a macro defines at the top level.
		if plain := x.intern(id.Name); x.resolveIn(plain, x.here()).meaning == unknownName {
			x.module.names[plain] = b
		}
	}
	return b
}

// declared is the binding that the innermost scope itself gives id, or nil.
func (x *expander) declared(id *identifier) *binding {
	b := x.meanings[id.Number].local
	if x.depth == 0 {
		b = x.module.names[id]
	}
	if b == nil || b.depth != x.depth || b.id != id {
		return nil
	}
	return b
}

// bindVariable binds a name to a new variable in the innermost scope.
func (x *expander) bindVariable(name *form) *binding {
	b := x.install(name.ID, variableName)
	b.variable = x.temporary(name.Text)
	b.variable.Unit = x.unit(name, ir.Name)
	return b
}

func (x *expander) bind(name *form) *ir.Var { return x.bindVariable(name).variable }
