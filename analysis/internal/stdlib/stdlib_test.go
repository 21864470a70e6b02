package stdlib

import (
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/ir"
)

func TestEachNameIsDefinedOnce(t *testing.T) {
	var names []string
	for _, s := range shelves {
		for _, r := range s.rows {
			for name := range strings.FieldsSeq(r.names) {
				names = append(names, s.builtin(name))
			}
		}
		for name := range s.definitions() {
			names = append(names, s.builtin(name))
		}
	}
	seen := map[string]bool{}
	for _, name := range names {
		if _, constant := ConstantNamed(name); seen[name] || constant || IsSelectorPath(name) {
			t.Errorf("%s is defined twice", name)
		}
		seen[name] = true
	}
}

// An indented definition would be read as part of the one before it, and lost.
func TestEachDefinitionIsOneForm(t *testing.T) {
	for _, s := range shelves {
		for name, text := range s.definitions() {
			if file := readDefinition(text); len(file.Errors) > 0 || len(file.Forms) != 1 {
				t.Errorf("%s reads as %d forms, with errors %v", name, len(file.Forms), file.Errors)
			}
		}
	}
}

func TestIntrinsicsCanBePassedAsValues(t *testing.T) {
	for name := range Intrinsics {
		if _, ok := Model(name); ok == strings.HasPrefix(name, "%") {
			t.Errorf("%s has a model: %t", name, ok)
		}
	}
}

func TestKnown(t *testing.T) {
	for name, want := range map[string][2]bool{
		"+": {true, true}, "map": {true, true}, "cons": {true, true}, "cdadadr": {true, true},
		"%test": {false, true}, "%delay": {false, true}, "%raise": {false, true},
		"cr": {}, "r": {}, "char": {}, "": {}, "nil": {}, "no-such-name": {},
	} {
		if got := [2]bool{Known(name), KnownToModels(name)}; got != want {
			t.Errorf("Known and KnownToModels of %q are %v, want %v", name, got, want)
		}
	}
	if names := Names(); !slices.IsSorted(names) || !slices.Contains(names, "%raise") {
		t.Errorf("Names is unsorted or lacks an intrinsic: %v", names)
	}
}

func TestConstants(t *testing.T) {
	for name, want := range map[string]ir.Types{
		"the-empty-stream": ir.Null, "char-set:digit": ir.Other, "char-set:mine": 0, "car": 0,
	} {
		if got, ok := ConstantNamed(name); got != want || ok != (want != 0) {
			t.Errorf("ConstantNamed(%q) = %v, %t, want %v", name, got, ok, want)
		}
	}
}

func BenchmarkStartUp(b *testing.B) {
	for b.Loop() {
		common.indexPrimitives()
		common.indexModels()
	}
}
