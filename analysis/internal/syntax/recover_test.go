package syntax

import (
	"slices"
	"strings"
	"testing"
)

// In each text, ‸ stands where an error starts.
var brokenTexts = []struct{ name, text, forms, message string }{
	{"half typed", "(a)\n(define (f x) ‸(g x\n(b)", "(a) !{define (f x) (g x)} (b)", "no closing )"},
	{"unclosed at the end", "(a)\n‸(b (c)\n", "(a) !{b (c)}", "no closing )"},
	{"indentation", "(f\n (let ‸((a 1)\n   (g a)))\n(b)", "!{f (let ((a n1) (g a)))} (b)", "no closing )"},
	{"indentation by tabs", "(f (let ‸((a 1)\n\t(g a)))\n(b)", "!{f (let ((a n1) (g a)))} (b)", "no closing )"},
	{"two unclosed", "‸(a\n(b)\n‸(c\r(d)", "!{a} (b) !{c} (d)", "no closing )"},
	{"margin in a later form", "‸(a\n(b\n(c))\n(d)", "!{a} (b (c)) (d)", "no closing )"},
	{"margin in an earlier form", "(b\n(c))\n‸(a\n(d)", "(b (c)) !{a} (d)", "no closing )"},
	{"margin in the broken form", "‸(a (b\n(c))\n(d)", "!{a (b (c))} (d)", "no closing )"},
	{"margin in a later string", "‸(a\n(b \"\n(c)\")\n(d)", `!{a} (b "\n(c)") (d)`, "no closing )"},
	{"library at the margin", "(library (l)\n(begin\n‸(a (b)\n(c)\n))\n(d)", "!{library (l) (begin (a (b) (c)))} (d)", "no closing )"},
	{"closed too soon", "(a)\n(b (c))\n  (d)‸)\n  e)\n(f)", "(a) !{b (c) (d) e} (f)", "closes nothing"},
	{"stray on its own line", "(a)\n‸)\nb", "(a) !{} b", "closes nothing"},
	{"wrong bracket", "(let ([a 1‸)) a)\n(b)", "!{let ((a n1)) a} (b)", "expected ]"},
	{"two after the dot", "(a . b ‸c) (d)", "!{a b c} (d)", "only one datum"},
	{"none after the dot", "(a ‸.) (d)", "!{a} (d)", "must follow"},
	{"none before the dot", "(‸. a) (d)", "!{!{} a} (d)", "a dot belongs"},
	{"quote of nothing", "(a ‸') (d)", "!{a !{}} (d)", "must follow"},
	{"comment of nothing", "(a ‸#;) (d) ‸#;", "!{a} (d)", "must follow"},
	{"unclosed string", "(a ‸\"b c)\n(d)", "!{a b c} (d)", `no closing "`},
	{"string runs into the next", "(a ‸\"b)\n(c \"d\")\n(e \"f\")", `!{a b} (c "d") (e "f")`, `no closing "`},
	{"string runs into its neighbour", "(a ‸\"b (c \"d\"))\n(e \"f\")", `!{a b (c d)} (e "f")`, `no closing "`},
	{"string closes the form by accident", "(a ‸\"b)\n(c \":)\")\n(e)", `!{a b} (c ":)") (e)`, `no closing "`},
	{"string runs into a comment", "(a ‸\"b)\n(c) ; 5\" disk\n(e)", "!{a b} (c) (e)", `no closing "`},
	{"unclosed comment", "(a)\n‸#| b\n(c)", "(a) !{!{b}} (c)", "no closing |#"},
	{"unclosed here-string", "(a ‸#<<E\nb)\n(c)", "!{a !{<<E b}} (c)", "no line repeats"},
	{"regular expressions", `(a ‸#re"(" ‸#/\/(/i b)`, `(a !{re} !{/\/ /i} b)`, "unknown syntax"},
	{"unknown list", "(a ‸#set(k . #&v) b)", "(a !{k #&(v)} b)", "unknown syntax #set("},
	{"unknown reader", "(a ‸#reader x b c)", "(a !{b} c)", "unknown syntax #reader x"},
	{"drawn table", "(a ‸#2dcond\n ╔═╗\n ║b║\n ╚═╝ c)", "(a !{2dcond ╔═╗ b ╚═╝} c)", "unknown syntax #2dcond"},
	{"two dots outside Racket", "(a . b ‸. c) (d)", "!{a b !{} c} (d)", "only one datum"},
	{"unclosed text", "#lang at-exp racket\n‸(a @b{c)\n(d)", `!{a (b "c)")} (d)`, "no closing )"},
	{"unclosed prose", "#lang scribble/base\n@a‸{b\n@c{d}", `!{a b} (c "d")`, "no closing }"},
	{"lone @", "#lang at-exp racket\n(a ‸@ b)\n(d)", "!{a !{} b} (d)", "must follow"},
	{"Gambit's infix", "(##declare)\n(a ‸\\f (b) + 1)", `(##declare) (a !{\f b + 1})`, "Gambit's infix"},
	{"unknown word", "(a ‸#foo ‸#)", "(a !{foo} !{})", "unknown syntax #"},
}

func TestRecovery(t *testing.T) {
	for _, c := range brokenTexts {
		t.Run(c.name, func(t *testing.T) {
			var text string
			var want, got []int
			for i, part := range strings.Split(c.text, "‸") {
				if i > 0 {
					want = append(want, len(text))
				}
				text += part
			}
			file := Read(text, Options{})
			if forms := show(file.Forms...); forms != c.forms {
				t.Errorf("read %s, want %s", forms, c.forms)
			}
			for _, e := range file.Errors {
				got = append(got, int(e.Start))
				if !strings.Contains(e.Message, c.message) {
					t.Errorf("error %q does not say %q", e.Message, c.message)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("errors at %v, want %v", got, want)
			}
		})
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("(", depth) + "x" + strings.Repeat(")", depth) }
	const many = 100_000
	for name, c := range map[string]struct {
		text          string
		forms, errors int
	}{
		"deepest":           {nested(MaxDepth), 2, 0},
		"too deep":          {nested(MaxDepth + 1), 2, 1},
		"open parentheses":  {strings.Repeat("(", 2_000_000), 2, 1},
		"close parentheses": {strings.Repeat(")", 2_000_000), 2, 1},
		"quotes":            {strings.Repeat("'", many) + "x", 2, 1},
		"labels":            {strings.Repeat("#0=", many) + "x", 2, 1},
		"long list":         {"(" + strings.Repeat("x ", many) + ")", 2, 0},
		"datum comments":    {"(" + strings.Repeat("#;", many) + strings.Repeat("x ", many) + ")", 2, 0},
		"unclosed forms":    {strings.Repeat("(a b\n", many), many + 1, maxErrors},
		"unclosed comments": {strings.Repeat("(a #|\n", many), many + 1, maxErrors},
		"nested text":       {"#lang at-exp racket\n(" + strings.Repeat("@a{", many) + strings.Repeat("}", many) + ")", 2, 1},
		"unknown syntax":    {strings.Repeat("#foo ", many), many + 1, maxErrors},
		"broken, one line":  {strings.Repeat("(.) ", many), many + 1, maxErrors},
	} {
		t.Run(name, func(t *testing.T) {
			text := c.text + "\n(last)"
			file := Read(text, Options{})
			if len(file.Forms) != c.forms || len(file.Errors) != c.errors {
				t.Fatalf("%d forms and %d errors, want %d and %d", len(file.Forms), len(file.Errors), c.forms, c.errors)
			}
			if last := show(file.Forms[c.forms-1]); last != "(last)" {
				t.Errorf("the last form is %s", last)
			}
			checkSpans(t, file.Forms, 0, int32(len(text)), 0)
		})
	}
}

func TestReadingStopsAtMaxSize(t *testing.T) {
	const limit = 1000
	for name, text := range map[string]string{
		"atoms":            strings.Repeat("a ", 100*limit),
		"quotes":           strings.Repeat("''a ", limit),
		"unclosed comment": "#|" + strings.Repeat("a ", 100*limit),
		"unclosed string":  `(" ` + strings.Repeat("a ", 100*limit),
	} {
		if file := Read(text, Options{MaxSize: limit}); file.Size <= limit || file.Size > limit+10 || file.Forms != nil {
			t.Errorf("%s: read %d data and %d forms", name, file.Size, len(file.Forms))
		}
	}
	// What recovery reads twice counts once.
	text := strings.Repeat("(a\n", 10) + strings.Repeat("(b)\n", limit/2-20)
	if file := Read(text, Options{MaxSize: limit}); file.Size > limit {
		t.Errorf("read %d data", file.Size)
	}
}

// checkSpans checks that data are in order, inside their parent, and not too deep.
func checkSpans(t *testing.T, data []*Datum, start, end int32, depth int) {
	for _, d := range data {
		if d.Start < start || d.End <= d.Start || d.End > end || depth > MaxDepth+2 {
			t.Fatalf("datum at %d-%d, depth %d, is not within %d-%d", d.Start, d.End, depth, start, end)
		}
		parts := d.Items
		if d.Tail != nil {
			parts = append(slices.Clone(parts), d.Tail)
		}
		if headOf(d) == featureTest && d.Items[0].Start == d.Start {
			// Its else clause is not written.
			parts = parts[:2]
		}
		if len(parts) > 1 && d.Items[0].Fixed {
			// The head of an infix form is written among the others.
			parts = slices.SortedStableFunc(slices.Values(parts), func(a, b *Datum) int { return int(a.Start - b.Start) })
		}
		checkSpans(t, parts, d.Start, d.End, depth+1)
		start = d.End
	}
}

func hasBroken(d *Datum) bool {
	return d != nil && (d.Kind == Broken || hasBroken(d.Tail) || slices.ContainsFunc(d.Items, hasBroken))
}

func FuzzRead(f *testing.F) {
	for _, c := range brokenTexts {
		f.Add(strings.ReplaceAll(c.text, "‸", ""))
	}
	f.Add("#!/x !#\n#lang r\n(DEFINE {a} '#0=#(#\\x41 |b| #{c}# #:d 1/2 \"\\x41;\" . #0#) #2((e)))")
	for text := range systemTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file := Read(text, Options{})
		checkSpans(t, file.Forms, 0, int32(len(text)), 0)
		if len(file.Errors) == 0 && slices.ContainsFunc(file.Forms, hasBroken) {
			t.Error("a datum is broken, but there is no error")
		}
		if limit := file.Size / 2; limit > 0 && Read(text, Options{MaxSize: limit}).Size <= limit {
			t.Errorf("%d data fit in a limit of %d", file.Size, limit)
		}
		for _, e := range file.Errors {
			if e.Start < 0 || e.End <= e.Start || int(e.End) > len(text) || e.Message == "" {
				t.Errorf("bad error %+v", e)
			}
		}
	})
}
