package stdlib_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/expand"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/stdlib"
)

// The lists leave out words, such as else, that mean something only inside a form.
func TestStandardsAreCovered(t *testing.T) {
	lists, err := filepath.Glob("testdata/standards/*.txt")
	if err != nil || len(lists) == 0 {
		t.Fatalf("no lists: %v", err)
	}
	for _, list := range lists {
		text, err := os.ReadFile(list)
		if err != nil {
			t.Fatal(err)
		}
		for name := range strings.FieldsSeq(string(text)) {
			if !stdlib.Known(name) && !expand.IsSyntax(name) {
				t.Errorf("%s: %s has no definition", list, name)
			}
		}
	}
}

func TestNoNameIsAlsoSyntax(t *testing.T) {
	for _, name := range stdlib.Names() {
		if expand.IsSyntax(name) {
			t.Errorf("%s is both a procedure and syntax", name)
		}
	}
}

// library is every model in the core language.
type library map[string]*ir.Node

func expandModels(t *testing.T) library {
	t.Helper()
	models := library{}
	for _, name := range stdlib.Names() {
		if form, ok := stdlib.Model(name); ok {
			node, err := expand.Model(form, stdlib.KnownToModels)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			models[name] = node
		}
	}
	return models
}

func TestEveryModelExpandsToAProcedure(t *testing.T) {
	for name, node := range expandModels(t) {
		if node.Op != ir.Lambda && node.Op != ir.Builtin {
			t.Errorf("%s is neither a procedure nor an alias", name)
		}
	}
}

// A call with the wrong count would quietly be analysed as unknown code.
func TestModelsCallWithTheRightCounts(t *testing.T) {
	models := expandModels(t)
	for name, node := range models {
		walk(node, func(n *ir.Node) {
			if n.Op == ir.Opaque {
				t.Errorf("%s holds a form that is not understood", name)
			}
			if n.Op == ir.Call && n.Kids[0].Op == ir.Builtin && !models.accepts(n.Kids[0].Text, len(n.Kids)-1) {
				t.Errorf("%s calls %s with %d operands", name, n.Kids[0].Text, len(n.Kids)-1)
			}
		})
	}
}

// A model is copied at each call, so a cycle would never end.
func TestNoModelReachesItself(t *testing.T) {
	models := expandModels(t)
	var visit func(path []string)
	visit = func(path []string) {
		walk(models[path[len(path)-1]], func(n *ir.Node) {
			_, intrinsic := stdlib.Intrinsics[n.Text]
			if n.Op != ir.Builtin || intrinsic || models[n.Text] == nil {
				return
			}
			if slices.Contains(path, n.Text) {
				t.Fatalf("%v reaches %s again", path, n.Text)
			}
			visit(append(path, n.Text))
		})
	}
	for name := range models {
		visit([]string{name})
	}
}

func (l library) accepts(name string, count int) bool {
	within := func(least, most int) bool { return count >= least && (most == stdlib.Variadic || count <= most) }
	if intrinsic, ok := stdlib.Intrinsics[name]; ok {
		return within(intrinsic.Min, intrinsic.Max)
	}
	if primitive, ok := stdlib.PrimitiveNamed(name); ok {
		return within(primitive.Min, primitive.Max)
	}
	switch model := l[name]; {
	case model == nil: // c[ad]+r
		return count == 1
	case model.Op == ir.Builtin:
		return l.accepts(model.Text, count)
	default:
		return slices.ContainsFunc(model.Kids, func(clause *ir.Node) bool {
			return count == len(clause.Vars) || count > len(clause.Vars) && clause.Var != nil
		})
	}
}

func walk(node *ir.Node, visit func(*ir.Node)) {
	visit(node)
	for _, kid := range node.Kids {
		walk(kid, visit)
	}
}
