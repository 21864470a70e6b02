package criterion

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

// has reports whether a path is in the criterion. Its steps are 0, 1, a slot
// such as [2], or an accessor.
func has(c *Criterion, path []string) bool {
	states := map[int]bool{0: true}
	for _, part := range path {
		next := map[int]bool{}
		for state := range states {
			for _, step := range c.States[state] {
				if map[StepKind]bool{
					Car: part == "0", Cdr: part == "1", Any: true, Field: part == step.Accessor,
					Slot: part == fmt.Sprintf("[%d]", step.Index), EverySlot: part[0] == '[',
				}[step.Kind] {
					next[step.To] = true
				}
			}
		}
		states = next
	}
	return len(states) > 0
}

func TestMeanings(t *testing.T) {
	for _, c := range []struct{ text, inside, outside string }{
		{"all", "0 1 x [3]", ""},
		{"root", "", "0;1"},
		{"ε", "", "0;1"},
		{"car", "0 1 0", "1"},
		{" cadr ", "1;1 0 x", "0;1 1"},
		{"cdddar", "0 1 1 1 0", "1;0 1 0"},
		{"spine", "1 1 1", "0;1 0"},
		{"point-x", "point-x 0", "point-y;0"},
		{"e->x", "e->x", "0"},
		{"1st", "1st", "1"},
		{"|root|.|a.b|", "root a.b 0", "a.b"},
		{"each", "0 1;1 1 0 0", "x"},
		{"each.car", "1 1 0 0 1", "0 1;1 0 1"},
		{"each.spine", "1 0 1 1", "0 0"},
		{"cadr.point-x", "1 0 point-x 1", "1 0 0"},
		{"car.root", "0", "0 0"},
		{"[2]", "[2] 0", "[1]"},
		{"car[*].cdr", "0 [7] 1 0", "0 [7] 0;0 0"},
		{"car, caddr", "0 0;1 1 0 1", "1 0"},
		{"{ε,0}", "0", "1;0 0"},
		{"{e, 1, 10}", "1 0", "0;1 1"},
		{"1*0", "1 1 0", "0 0"},
		{"(11)*0.*", "1;1 1 0 x 1", "1 0"},
		{"(0+1)*", "0 1 1 0", "x"},
		{"e|00|1", "0 0;1", "0 1"},
	} {
		parsed, err := Parse(c.text)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		for path := range strings.SplitSeq(c.inside, ";") {
			if !has(parsed, strings.Fields(path)) {
				t.Errorf("%s lacks %q", c.text, path)
			}
		}
		for path := range strings.SplitSeq(c.outside, ";") {
			if path != "" && has(parsed, strings.Fields(path)) {
				t.Errorf("%s has %q", c.text, path)
			}
		}
	}
}

func TestOutput(t *testing.T) {
	if c, err := Parse("output"); err != nil || !c.Output || len(c.States) > 0 {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":              "column 1: the criterion is empty",
		"{ε,2}":         "column 4: expected 0 (car), 1 (cdr)",
		"{}":            "column 2: expected 0",
		"1*x":           "column 3: expected 0",
		"*0":            "column 1: expected 0",
		"0+":            "but found the end",
		" (01":          "column 5: expected ) to close the ( at column 2",
		"(0}":           "column 3: expected )",
		"01)":           "column 3: this ) closes nothing",
		"car cdr":       "column 5: expected a dot",
		"car.":          "column 5: expected car, cdr",
		"car.0":         "column 5: the paper's notation cannot be mixed",
		"spine.car":     "column 6: nothing can follow",
		"car.output":    "column 5: output is not a part",
		"[-1]":          "column 2: expected a slot's index",
		"[1":            "column 3: expected ]",
		"[99999999999]": "column 2: no vector",
		"|a":            "column 3: expected an accessor's name",
		"a\x1b":         `but found '\x1b'`,

		strings.Repeat("0", maxLength+1):  "at most 4096 characters",
		strings.Repeat("0*", maxLength/2): "too intricate",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %s", text, err, want)
		}
	}
}

func TestExponentialDFAStaysSmall(t *testing.T) {
	const n = 200
	c, err := Parse("(0+1)*0" + strings.Repeat("(0+1)", n))
	if err != nil || len(c.States) > n+2 {
		t.Fatalf("got %v, %v", c, err)
	}
}

// randomNotation gives a criterion, which is also a Go regular expression, and
// a regular expression for its prefixes.
func randomNotation(random *rand.Rand, depth int) (text, prefixes string) {
	if depth == 0 {
		text = []string{"0", "1", "."}[random.IntN(3)]
		return text, text + "?"
	}
	x, xPrefixes := randomNotation(random, random.IntN(depth))
	y, yPrefixes := randomNotation(random, depth-1)
	switch random.IntN(3) {
	case 0:
		return "(" + x + "|" + y + ")", "(" + xPrefixes + "|" + yPrefixes + ")"
	case 1:
		return x + y, "(" + xPrefixes + "|" + x + yPrefixes + ")"
	default:
		return "(" + y + ")*", "(" + y + ")*" + yPrefixes
	}
}

func TestNotationAgreesWithRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		text, prefixes := randomNotation(random, 4)
		c, err := Parse(text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		reference := regexp.MustCompile("^(" + prefixes + ")$")
		for bits := 1; bits < 64; bits++ {
			path := fmt.Sprintf("%b", bits)[1:]
			if want := reference.MatchString(path); has(c, strings.Split(path, "")) != want {
				t.Fatalf("%s on %q: want %v", text, path, want)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"{ε,0}", "(11)*0.*|e", "each.cadr[2][*].|a|.spine,point-x", "output"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Parse(text)
		if err != nil {
			fault, ok := errors.AsType[*Error](err)
			if !ok || fault.Column < 1 || fault.Column > utf8.RuneCountInString(text)+1 {
				t.Fatalf("bad error %v", err)
			}
			return
		}
		if c.Output == (len(c.States) > 0) {
			t.Fatalf("%+v", c)
		}
		for _, steps := range c.States {
			for _, step := range steps {
				if step.To >= len(c.States) {
					t.Fatalf("a step leads nowhere in %+v", c)
				}
			}
		}
	})
}

func TestSpell(t *testing.T) {
	for _, want := range []string{"point-x", "|root|", "|each|", "|e|", "|output|", "|cadr|", "|node.key|", "|a b|"} {
		if got := Spell(strings.Trim(want, "|")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
