package mark

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// parse reads a text with its piece in ‹›.
func parse(marked string) (string, Mark) {
	before, rest, _ := strings.Cut(marked, "‹")
	piece, after, _ := strings.Cut(rest, "›")
	return before + piece + after, Mark{Start: len(before), Anchor: len(before), End: len(before) + len(piece)}
}

// show puts ^ at the anchor.
func show(text string, m Mark) string {
	if m.Deleted {
		return text
	}
	return text[:m.Anchor] + "^" + text[m.Anchor:]
}

func TestFollowEdits(t *testing.T) {
	for _, test := range []struct {
		marked string
		edits  []Edit
		want   string
	}{
		{"a ‹(b c)› d", []Edit{{0, 0, "xx"}}, "xxa ^(b c) d"},
		{"a ‹(b c)› d", []Edit{{2, 2, "(b c) "}}, "a (b c) ^(b c) d"},
		{"a ‹(b c)› d", []Edit{{3, 6, "long name"}}, "a ^(long name) d"},
		{"a ‹(b c)› d", []Edit{{2, 3, ""}, {2, 2, "("}}, "a ^(b c) d"},
		{"a ‹(b c)› d", []Edit{{0, 3, ""}, {0, 0, "a ("}}, "a ^(b c) d"},
		{"a ‹(b c)› d", []Edit{{2, 7, "y"}}, "a ^y d"},
		{"a ‹(b c)› d", []Edit{{2, 7, "(car (b c))"}}, "a ^(car (b c)) d"},
		{"a ‹(b c)› d", []Edit{{2, 7, ""}}, "a  d"},
		{"a ‹(b c)› (d)", []Edit{{2, 8, ""}}, "a (d)"},
		{"a ‹(b c)› d", []Edit{{0, 9, "other"}}, "other"},
		{"a ‹(b c)› d", []Edit{{6, 7, ""}, {3, 6, ""}, {2, 3, ""}}, "a  d"},
	} {
		text, m := parse(test.marked)
		for _, edit := range test.edits {
			m.Follow(text, edit)
			text = edit.Apply(text)
		}
		if got := show(text, m); got != test.want {
			t.Errorf("%s after %v: got %q, want %q", test.marked, test.edits, got, test.want)
		}
	}
}

func TestFollowRewritesOfTheWholeText(t *testing.T) {
	for _, test := range [][2]string{
		{"(a)\n‹(b)›\n", "(a)\n(new)\n^(b)\n"},
		{"‹(f 1)›\n", "^(f 1)\n(f 1)\n"},
		{"‹(f 1)›\n(f 1)\n", "^(f 2)\n(f 1)\n"},
		{"(f 1)\n‹(f 1)›\n", "(f 2)\n^(f 1)\n"},
		{"‹(a)›\n(b)\n", "(b)\n"},
		{"(a)\n‹(b)›\n(c)\n", "(a)\n(c)\n"},
		{"(f (g x) ‹(g x)› y)", "; new\n(f\n  (g x)\n  ^(g\n   x)\n  y)\n"},
		{"(define (area width height) ‹(* width 1)›) a", ";\n(define (area width height) ^(* width 2)) b"},
	} {
		text, m := parse(test[0])
		rewritten := strings.Replace(test[1], "^", "", 1)
		m.Follow(text, Edit{0, len(text), rewritten})
		if got := show(rewritten, m); got != test[1] {
			t.Errorf("%q: got %q, want %q", test[0], got, test[1])
		}
	}
}

func TestAMarkStaysInsideItsText(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	word := func(limit int) string {
		letters := make([]byte, random.IntN(limit))
		for i := range letters {
			letters[i] = "(a b)"[random.IntN(5)]
		}
		return string(letters)
	}
	for range 50_000 {
		text := word(20) + "x"
		var m Mark
		m.Anchor = random.IntN(len(text))
		m.Start, m.End = random.IntN(m.Anchor+1), m.Anchor+1+random.IntN(len(text)-m.Anchor)
		for range 6 {
			start := random.IntN(len(text) + 1)
			edit, old := Edit{start, start + random.IntN(len(text)-start+1), word(8)}, m
			m.Follow(text, edit)
			if after := edit.Apply(text); !m.Deleted && (m.Start < 0 || m.Start > m.Anchor || m.Anchor > m.End || m.End > len(after)) {
				t.Fatalf("%+v in %q became %+v after %+v", old, text, m, edit)
			}
			text = edit.Apply(text)
		}
	}
}

func TestClipKeepsWhatAnEditLeaves(t *testing.T) {
	for _, c := range []struct{ before, after, piece, want string }{
		{"ab cd ef", "ab XYZ ef", "ab", "ab"},
		{"ab cd ef", "ab XYZ ef", "ef", "ef"},
		{"ab cd ef", "ab XYZ ef", "b c", "b "},
		{"ab cd ef", "ab XYZ ef", "d e", " e"},
		{"ab cd ef", "ab XYZ ef", "b cd e", "b XYZ e"},
		{"ab cd ef", "ab XYZ ef", "cd", ""},
		{"abcd", "abXcd", "ab", "ab"},
		{"abcd", "abXcd", "cd", "cd"},
		{"aab", "ab", "b", "b"},
	} {
		start := strings.Index(c.before, c.piece)
		from, to := Between(c.before, c.after).Clip(start, start+len(c.piece))
		if got := c.after[min(from, to):to]; got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
