package generate

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

// A Shape is a kind of large program.
type Shape string

// The shapes of large program.
const (
	// Chain is a deep chain of calls.
	Chain Shape = "chain"
	// Recursive is one huge recursive component.
	Recursive Shape = "recursive"
	// HigherOrder passes, returns and stores procedures throughout.
	HigherOrder Shape = "higher-order"
	// Table is a big quoted table.
	Table Shape = "table"
	// Mixed resembles ordinary code.
	Mixed Shape = "mixed"
	// Lists builds and walks lists and trees, with many calls of the library.
	Lists Shape = "lists"
	// Objects assigns variables and fields, and sends messages.
	Objects Shape = "objects"
)

// Shapes lists every Shape.
func Shapes() []Shape { return []Shape{Chain, Recursive, HigherOrder, Table, Mixed, Lists, Objects} }

// A layout is an opening, numbered units in rotation, and a closing. In a unit
// <n> is its number, <p> the one before, <e> any earlier one and <a> any at all.
// In the closing <n> is the last number. <=x> is random arithmetic on x, two lines
// long: real procedures are seldom alike, and the analysis shares work among those
// that are.
type layout struct {
	opening string
	units   []string
	closing string
}

// Large is a program of about so many lines that ends in an expression whose
// value is a pair. It runs under Guile and Chez as it stands.
func Large(shape Shape, lines int) string {
	l := layouts[shape]
	units := strings.Join(l.units, "")
	unitLines := strings.Count(units, "\n") + 2*strings.Count(units, "<=")
	count := max(1, (lines-strings.Count(l.opening+l.closing, "\n"))*len(l.units)/unitLines)
	random := newRandom(0)
	var out strings.Builder
	write := func(text string, n int) {
		text = strings.ReplaceAll(text, "<n>", strconv.Itoa(n))
		text = strings.ReplaceAll(text, "<p>", strconv.Itoa(n-1))
		text = strings.ReplaceAll(text, "<e>", strconv.Itoa(random.IntN(n)))
		text = strings.ReplaceAll(text, "<a>", strconv.Itoa(random.IntN(count+1)))
		out.WriteString(arithmeticMark.ReplaceAllStringFunc(text, func(mark string) string {
			x := mark[len("<=") : len(mark)-len(">")]
			return fmt.Sprintf("\n      (modulo (+ %s\n                 %s) 7)", arithmetic(random, x, 2), arithmetic(random, x, 2))
		}))
	}
	fmt.Fprintf(&out, ";;; A generated program of the %s shape.\n", shape)
	write(l.opening, count)
	for n := 1; n <= count; n++ {
		write(l.units[n%len(l.units)], n)
	}
	write(l.closing, count)
	return out.String()
}

var arithmeticMark = regexp.MustCompile(`<=[^>]+>`)

// arithmetic is an integer expression in x, of at most that depth.
func arithmetic(random *rand.Rand, x string, depth int) string {
	forms := []string{x, strconv.Itoa(random.IntN(90) + 10), "(abs _)", "(- _ _)", "(max _ _)", "(if (odd? _) _ _)"}
	if depth == 0 {
		forms = forms[:2]
	}
	form := pick(random, forms)
	for range strings.Count(form, "_") {
		form = strings.Replace(form, "_", arithmetic(random, x, depth-1), 1)
	}
	return form
}
