package specialise

import (
	"fmt"
	"slices"
	"sync"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// A model is a library procedure in the core language. Models are expanded when
// first used, and shared by all programs.
type model struct {
	lambda *ir.Node
	layout *layout
	// mentions lists the builtins that it uses.
	mentions []string
	// callsFirst reports that it calls its first operand.
	callsFirst bool
	// needsEveryCall reports that it captures a continuation or receives values.
	needsEveryCall bool
}

var models sync.Map

// resolve follows aliases to the name of a primitive, an intrinsic or a model.
func resolve(name string) (string, *model) {
	for {
		cached, known := models.Load(name)
		if !known {
			cached, _ = models.LoadOrStore(name, loadModel(name))
		}
		m := cached.(*model)
		if m == nil || m.lambda.Op != ir.Builtin {
			return name, m
		}
		name = m.lambda.Text
	}
}

// modelNamed is the model that a call of name is analysed by, if there is one.
func modelNamed(name string) *model {
	name, m := resolve(name)
	if _, intrinsic := stdlib.Intrinsics[name]; intrinsic {
		return nil
	}
	return m
}

func loadModel(name string) *model {
	definition, ok := stdlib.Model(name)
	if !ok {
		return nil
	}
	lambda, err := expand.Model(definition, stdlib.KnownToModels)
	if err != nil {
		// The models are embedded, and a test expands them all.
		panic(fmt.Sprintf("the model of %s: %v", name, err))
	}
	m := &model{lambda: lambda}
	var vars []*ir.Var
	walk(lambda, func(n *ir.Node) {
		for _, v := range append(slices.Clip(n.Vars), n.Var) {
			if v != nil && !slices.Contains(vars, v) {
				v.ID = int32(len(vars))
				vars = append(vars, v)
			}
		}
		if n.Op == ir.Builtin && !slices.Contains(m.mentions, n.Text) {
			m.mentions = append(m.mentions, n.Text)
		}
	})
	m.layout = newLayout([]*ir.Node{lambda}, vars)
	m.layout.library = true
	m.needsEveryCall = slices.Contains(m.mentions, "%call/cc") || slices.Contains(m.mentions, "%values->list")
	m.callsFirst = slices.ContainsFunc(lambda.Kids, callsFirstParameter)
	return m
}

func callsFirstParameter(clause *ir.Node) (calls bool) {
	walk(clause, func(n *ir.Node) {
		if n.Op == ir.Call && len(clause.Vars) > 0 {
			operator := n.Kids[0]
			if operator.Text == "apply" && len(n.Kids) > 1 {
				operator = n.Kids[1]
			}
			calls = calls || operator.Var == clause.Vars[0]
		}
	})
	return calls
}

// hasEffects reports whether a call of a builtin can do more than give a value.
func hasEffects(name string, seen map[string]bool) bool {
	name, m := resolve(name)
	if seen[name] {
		return false
	}
	seen[name] = true
	switch name {
	case "set-car!", "set-cdr!", "vector-set!", "%put!", "%global", "%exit", "%unknown":
		return true
	}
	return m != nil && slices.ContainsFunc(m.mentions, func(name string) bool { return hasEffects(name, seen) })
}
