package expand

import "schemeslice/analysis/internal/ir"

// An identifier is an interned symbol, or an alias that a macro use made.
type identifier struct {
	name  string
	marks marks
	// local is its innermost binding in the scopes that are open.
	local *binding
	// free is what a symbol means where nothing binds it.
	free *binding
	// An alias that nothing binds means what base means in origin.
	base   *identifier
	origin environment
}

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
	// procedure reports that the variable is defined as one.
	procedure bool
	// mayBeMacro reports that what defined the variable was not understood.
	mayBeMacro bool
	// readAtOnce reports that a top-level variable was read outside any
	// procedure, and firstRead is 1 more than the first position to read it.
	readAtOnce bool
	firstRead  int32
	depth      int32
	// since is the top-level position from which it replaces hidden.
	since int32
	// mentioned and assigned hold the stamp of the last survey to find it so.
	mentioned, assigned int32

	id       *identifier
	variable *ir.Var
	keyword  *keyword
	macro    *macro
	record   *recordType
	// source and module say where a top-level variable is defined.
	source *form
	module *module
	// hidden is the binding that this one shadows, and rival the one that holds
	// instead if cond-expand takes another branch.
	hidden, rival *binding
}

// scopes keeps the local bindings on their identifiers, so that neither opening
// a scope nor looking a name up costs more in a large one.
type scopes struct {
	symbols     map[string]*identifier
	identifiers slab[identifier]
	bindings    slab[binding]
	// trail lists the local bindings in the order that they were made.
	trail []*binding
	depth int32
	// position is the index of the top-level item being emitted.
	position int32
	// delayed counts the procedures and promises around the current form.
	delayed int
	// lastRun is 1 more than the last position to read a variable at once.
	lastRun int32
}

func (x *expander) intern(name string) *identifier {
	id := x.symbols[name]
	if id == nil {
		id = x.identifiers.one()
		id.name = name
		if name == "unquote" || name == "unquote-splicing" {
			id.marks = hasUnquote
		} else if k := x.keywords[name]; k != nil && k.loads {
			id.marks = hasLoad
		}
		x.symbols[name] = id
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
		b.id.local, x.trail = b.hidden, x.trail[:len(x.trail)-1]
	}
	x.depth = depth
}

func (x *expander) resolve(name *form) *binding { return x.resolveIn(name.id, x.here()) }

func (x *expander) resolveIn(id *identifier, env environment) *binding {
	for {
		for b := id.local; b != nil; b = b.hidden {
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
		if id.base == nil {
			return x.imported(env.module, id)
		}
		id, env = id.base, environment{id.origin.module, min(env.depth, id.origin.depth)}
	}
}

// resolveHead is the binding of the head of f, or nil if it has none.
func (x *expander) resolveHead(f *form) *binding {
	if head := f.head(); head != nil {
		return x.resolve(head)
	}
	return nil
}

// keywordOf is the name of the keyword that starts f, or "".
func (x *expander) keywordOf(f *form) string {
	if b := x.resolveHead(f); b != nil && b.meaning == keywordName {
		return b.id.name
	}
	return ""
}

// is reports whether f is an auxiliary word, such as else, that no variable hides.
func (x *expander) is(f *form, word string) bool {
	if !f.named(word) {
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

// freeBinding is what a symbol means where nothing binds it.
func (x *expander) freeBinding(id *identifier) *binding {
	if id.free != nil {
		return id.free
	}
	b := x.bindings.one()
	b.id, b.free, id.free = id, true, b
	switch b.keyword = x.keywords[id.name]; {
	case b.keyword != nil:
		b.meaning = keywordName
	case evaluators[id.name]:
		b.meaning = evalName
	case x.config.Known(id.name):
		b.meaning = builtinName
	}
	if x.assignedFree[id.name] {
		x.makeVariable(b)
	}
	return b
}

// makeVariable turns a free name that is assigned into a variable.
func (x *expander) makeVariable(b *binding) {
	b.variable = x.temporary(b.id.name)
	x.prologue = append(x.prologue, x.define(b.variable, x.outsideValue(b)))
	b.meaning = variableName
	x.globals = append(x.globals, b)
}

// outsideValue is the value that a name has before the program defines it.
func (x *expander) outsideValue(b *binding) *ir.Node {
	if b.meaning == variableName {
		return x.ref(b.variable)
	}
	if b.meaning == builtinName {
		return x.builtin(b.id.name)
	}
	return x.unknownValue()
}

// assignable is the variable that assigning name changes, or nil for a macro.
func (x *expander) assignable(name *form) *ir.Var {
	name.pin()
	seen := x.intern(name.text).free != nil
	b := x.resolve(name)
	if b.meaning == macroName {
		return nil
	}
	if b.meaning != variableName {
		x.assignedFree[b.id.name] = true
		x.stale = x.stale || seen
		x.makeVariable(b)
	}
	return b.variable
}

// install binds an identifier in the innermost scope.
func (x *expander) install(id *identifier, m meaning) *binding {
	b := x.bindings.one()
	b.id, b.meaning, b.depth = id, m, x.depth
	if x.depth > 0 {
		b.hidden, id.local = id.local, b
		x.trail = append(x.trail, b)
		return b
	}
	b.hidden, b.since, b.module = x.declared(id), int32(len(x.items)), x.module
	if b.hidden == nil && coreKeywords[id.name] && id.base == nil && (!x.module.declared || x.module.guile) {
		// Each form is expanded as it is read, so the earlier ones saw the keyword.
		b.hidden = x.imported(x.module, id)
	}
	x.module.names[id] = b
	x.globals = append(x.globals, b)
	if id.base != nil && !x.module.declared {
		// Many Schemes do not rename what a macro defines at the top level.
		if plain := x.intern(id.name); x.resolveIn(plain, x.here()).meaning == unknownName {
			x.module.names[plain] = b
		}
	}
	return b
}

// declared is the binding that the innermost scope itself gives id, or nil.
func (x *expander) declared(id *identifier) *binding {
	b := id.local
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
	b := x.install(name.id, variableName)
	b.variable = x.temporary(name.text)
	b.variable.Unit = x.unit(name, ir.Name)
	return b
}

func (x *expander) bind(name *form) *ir.Var { return x.bindVariable(name).variable }

// read refers to a variable, and keeps track of when top-level ones are read.
// If atOnce is set, that is certainly when the top-level form runs.
func (x *expander) read(b *binding, atOnce bool) *ir.Node {
	if b.depth == 0 {
		if b.firstRead == 0 {
			b.firstRead = x.position + 1
		}
		if x.delayed == 0 {
			x.lastRun = x.position + 1
		}
		b.readAtOnce = b.readAtOnce || atOnce
	}
	return x.ref(b.variable)
}
