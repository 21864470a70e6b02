package specialise

import (
	"fmt"
	"regexp"
	"slices"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// A model is a library procedure in the core language.
type model struct {
	lambda *ir.Node
	layout *layout
	// mentions lists the builtins that it uses.
	mentions []string
	// callsFirst reports that it calls its first operand.
	callsFirst bool
	// needsEveryCall reports that it captures a continuation or receives values.
	needsEveryCall bool
	// defers reports that the real procedure may call an operand later than the model does.
	defers bool
}

// deferring matches the names of such procedures.
var deferring = regexp.MustCompile(`thread|stream|lazy|future|exit|generator|sequence|\bin-|hook|timer`)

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
	m := &model{lambda: lambda, defers: deferring.MatchString(name)}
	var variables int32
	walk(lambda, func(n *ir.Node) {
		if n.Op == ir.Builtin && !slices.Contains(m.mentions, n.Text) {
			m.mentions = append(m.mentions, n.Text)
		}
		if n.Var != nil {
			variables = max(variables, n.Var.ID+1)
		}
		if n.Op == ir.Clause && len(n.Vars) > 0 {
			variables = max(variables, n.Vars[len(n.Vars)-1].ID+1)
		}
	})
	m.layout = modelLayout(lambda, variables)
	m.needsEveryCall = slices.Contains(m.mentions, "%call/cc") || slices.Contains(m.mentions, "%call/ec") ||
		slices.Contains(m.mentions, "%values->list")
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

func modelLayout(lambda *ir.Node, variables int32) *layout {
	l := newLayout(nil, variables)
	l.visit(lambda, level{}, ir.NoUnit)
	l.library = true
	return l
}

// wrapper is a model that calls a primitive or a c[ad]+r.
func (b *builtin) wrapper() *model {
	clause := &ir.Node{Op: ir.Clause, Lists: &ir.Lists{}}
	call := &ir.Node{Op: ir.Call, Kids: []*ir.Node{{Op: ir.Builtin, Text: b.name}}}
	vars := make([]*ir.Var, 1)
	if b.isPrimitive && b.primitive.Min == b.primitive.Max {
		vars = make([]*ir.Var, b.primitive.Min)
	}
	for i := range vars {
		vars[i] = &ir.Var{ID: int32(i)}
		call.Kids = append(call.Kids, &ir.Node{Op: ir.Ref, Var: vars[i]})
	}
	if clause.Vars = vars; b.isPrimitive && b.primitive.Min != b.primitive.Max {
		clause.Vars, clause.Var = nil, vars[0]
		call.Kids = slices.Insert(call.Kids, 0, &ir.Node{Op: ir.Builtin, Text: "apply"})
	}
	clause.Kids = []*ir.Node{call}
	lambda := &ir.Node{Op: ir.Lambda, Kids: []*ir.Node{clause}}
	return &model{lambda: lambda, layout: modelLayout(lambda, int32(len(vars)))}
}

// clauseFor is the one clause that a call with that many operands runs, or nil.
func (m *model) clauseFor(count int) []*ir.Node {
	if m == nil {
		return nil
	}
	for i, clause := range m.lambda.Kids {
		if count == len(clause.Vars) || count > len(clause.Vars) && clause.Var != nil {
			return m.lambda.Kids[i : i+1]
		}
	}
	return nil
}
