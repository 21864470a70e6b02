package specialise

import (
	"slices"
	"strings"
	"sync"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// A builtin is all that the standard library says of a name, once aliases have
// been followed. It is looked up when first used, and shared by all programs.
type builtin struct {
	name  string
	model *model
	// A selector is a c[ad]+r.
	isSelector, isIntrinsic, isPrimitive bool
	intrinsic                            stdlib.Intrinsic
	primitive                            stdlib.Primitive
	// hasEffects reports whether a call can do more than give a value.
	hasEffects func() bool
}

var sharedBuiltins sync.Map

func sharedBuiltin(name string) *builtin {
	cached, known := sharedBuiltins.Load(name)
	if !known {
		cached, _ = sharedBuiltins.LoadOrStore(name, loadBuiltin(name))
	}
	return cached.(*builtin)
}

func loadBuiltin(name string) *builtin {
	m := loadModel(name)
	if m != nil && m.lambda.Op == ir.Builtin {
		return sharedBuiltin(m.lambda.Text)
	}
	b := &builtin{name: name, model: m, isSelector: stdlib.IsSelectorPath(name)}
	b.intrinsic, b.isIntrinsic = stdlib.Intrinsics[name]
	b.primitive, b.isPrimitive = stdlib.PrimitiveNamed(name)
	b.hasEffects = sync.OnceValue(func() bool { return b.reachesEffect(map[*builtin]bool{}) })
	return b
}

func (b *builtin) reachesEffect(seen map[*builtin]bool) bool {
	if seen[b] {
		return false
	}
	seen[b] = true
	switch b.name {
	case "set-car!", "set-cdr!", "vector-set!", "%put!", "%global", "%exit":
		return true
	}
	return b.model != nil && slices.ContainsFunc(b.model.mentions, func(name string) bool { return sharedBuiltin(name).reachesEffect(seen) })
}

// calledModel is the model that a call is analysed by, if there is one.
func (b *builtin) calledModel() *model {
	if b.isIntrinsic {
		return nil
	}
	return b.model
}

// builtins are those that one program has used. A plain map is several times as
// fast as the shared one, and every call of a builtin asks it twice.
type builtins map[string]*builtin

func (used builtins) named(name string) *builtin {
	b := used[name]
	if b == nil {
		b = sharedBuiltin(name)
		used[name] = b
	}
	return b
}

// isCommand reports whether a name says that it is called for effect.
func isCommand(name string) bool { return strings.HasSuffix(name, "!") }

// isConstructor reports whether a name says that it makes an object.
func isConstructor(name string) bool {
	return name == "cons" || name == "list" || name == "vector" || name == "box" || strings.Contains(name, "make-")
}
