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
)

// Shapes lists every Shape.
func Shapes() []Shape { return []Shape{Chain, Recursive, HigherOrder, Table, Mixed} }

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

var layouts = map[Shape]layout{
	Chain: {
		opening: "(define (step-0 state n) (cons (+ (car state) n) (cdr state)))\n",
		units: []string{`(define (step-<n> state n)
  (let ((total (+ (car state) n))
        (count (+ (cdr state) 1)))
    (step-<p> (cons total count)<=n>)))
`, `(define (step-<n> state n)
  (let ((result (step-<p> state<=n>)))
    (if (even? n)
        (cons (- (car result) <e>) (cdr result))
        (cons (car result) (+ (cdr result) 2)))))
`},
		closing: "(step-<n> (cons 0 0) 1)\n",
	},
	Recursive: {
		opening: `(define (state-0 input sum trail)
  (if (null? input) (cons sum trail) (state-<n> (cdr input) sum trail)))
`,
		units: []string{`(define (state-<n> input sum trail)
  (cond ((null? input) (cons sum trail))
        ((even? (car input)) (state-<p> (cdr input) (+ sum<=sum>) trail))
        (else (state-<a> (cdr input) sum (cons <n> trail)))))
`, `(define (state-<n> input sum trail)
  (cond ((null? input) (cons sum '()))
        ((< (car input) 5) (state-<p> (cdr input) (+ sum (car input)) trail))
        (else
         (let ((rest (state-<a> (cdr input) sum trail)))
           (cons (+ (car rest)<=sum>) (cons (car input) (cdr rest)))))))
`},
		closing: "(state-0 '(3 1 4 1 5 9 2 6 5 3 5 8 9 7 9) 0 '())\n",
	},
	HigherOrder: {
		opening: `(define (compose-two f g) (lambda (x) (f (g x))))
(define (on-car f) (lambda (p) (cons (f (car p)) (cdr p))))
(define (on-cdr f) (lambda (p) (cons (car p) (f (cdr p)))))
(define (adder n) (lambda (x) (+ x n)))
(define (either test f g) (lambda (x) (if (test x) (f x) (g x))))
(define (fold-list f seed items)
  (if (null? items) seed (fold-list f (f (car items) seed) (cdr items))))
(define (stage-0 p) p)
`,
		units: []string{`(define stage-<n>
  (compose-two (on-car (adder <n>))
               stage-<p>))
`, `(define stage-<n>
  (either (lambda (p) (< (car p) <n>))
          (compose-two stage-<p> (on-cdr (lambda (x)<=x>)))
          stage-<e>))
`, `(define (stage-<n> p)
  (fold-list (lambda (f value) (f value))
             (stage-<p> p)
             (map (lambda (n) (on-cdr (adder<=n>))) (list 1 <e>))))
`},
		closing: "(stage-<n> (cons 0 0))\n",
	},
	Table: {
		opening: "(define table\n  '(\n",
		units:   []string{"    (item-<n> <n> \"name <n>\" (<e> . <a>) #(<p> tag))\n"},
		closing: `    ))
(define (total rows) (if (null? rows) 10 (+ (cadr (car rows)) (total (cdr rows)))))
(cons (total table) (caddr (assq 'item-<n> table)))
`,
	},
	Mixed: {
		opening: `(define-syntax add-to!
  (syntax-rules () ((_ place amount) (set! place (+ place amount)))))
(define (keep-if wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep-if wanted? (cdr items))))
        (else (keep-if wanted? (cdr items)))))
(define (sum-of items) (apply + items))
(define (weight-0 entry) 1)
(define (report-0 numbers) (cons (length numbers) '()))
`,
		units: []string{`
;;; Stock room <n>.
(define (make-entry-<n> name amount) (vector name amount '()))
(define (entry-name-<n> entry) (vector-ref entry 0))
(define (entry-amount-<n> entry) (vector-ref entry 1))
(define (tag-entry-<n>! entry tag)
  (vector-set! entry 2 (cons tag (vector-ref entry 2))))
(define lookups-<n> 0)
(define prices-<n> '((small . 1) (medium . <e>) (large . <n>)))

(define (size-<n> amount)
  (cond ((< amount 3) 'small)
        ((< amount<=amount>) 'medium)
        (else 'large)))

(define (weight-<n> entry)
  (add-to! lookups-<n><=lookups-<n>>)
  (let ((found (assq (size-<n> (entry-amount-<n> entry)) prices-<n>)))
    (if found (cdr found) (weight-<e> entry))))

(define (extremes-<n> numbers)
  (let loop ((rest (cdr numbers)) (low (car numbers)) (high (car numbers)))
    (if (null? rest)
        (values low high)
        (loop (cdr rest) (min low (car rest)) (max high (car rest)<=low>)))))

(define (describe-<n> entry)
  (case (size-<n> (entry-amount-<n> entry))
    ((small) (string-append "a few " (entry-name-<n> entry)))
    (else (string-append "many " (entry-name-<n> entry)))))

(define (report-<n> numbers)
  (let* ((entries (map (lambda (n) (make-entry-<n> (number->string n) n)) numbers))
         (heavy (keep-if (lambda (entry) (> (weight-<n> entry) 1)) entries))
         (earlier (report-<p> numbers)))
    (for-each (lambda (entry) (tag-entry-<n>! entry 'heavy)) heavy)
    (when (null? heavy)
      (display "nothing heavy in room <n>")
      (newline))
    (call-with-values (lambda () (extremes-<n> numbers))
      (lambda (low high)
        (cons (+ (car earlier) (sum-of (map entry-amount-<n> heavy)) (- high<=low>))
              (cons (map describe-<n> heavy) (cdr earlier)))))))
`},
		closing: "(report-<n> (list 2 5 8))\n",
	},
}
