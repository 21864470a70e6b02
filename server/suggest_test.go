package server

import (
	"testing"

	"schemeslice/protocol"
)

func TestASuggestionIsASliceWorthSeeing(t *testing.T) {
	const library = `(import (scheme base))
; (a comment)
(define (twice x) (* 2 x))
(define check (lambda (a b)
  (if (and a b a b a b a b a
           b)
      (error "no value flows into this")
      (list a b a b a b a b a
            b))))
(define (parts a b)
  (cons (+ (* a a) (* 2 a) (twice a) 1)
        (- (* b b) (* 3 b) (twice b) 2)))
; the end
`
	e := startBinary(t).initialize(focusClient)
	for _, c := range []struct{ text, from, want string }{
		{library, "(import", "(+ (* a a)"},
		{library, "(a comment)", "(+ (* a a)"},
		{library, "the end", "(+ (* a a)"},
		{library, "(* 2 x)", ""},
		{"; no procedure\n(cons 1 2)\n", "no", "(cons 1 2)"},
		{"; (nothing)\n", "nothing", ""},
		{"", "", ""},
	} {
		b := e.open("untitled:suggested", c.text)
		var want *protocol.Suggestion
		if c.want != "" {
			want = &protocol.Suggestion{Version: b.version, Position: b.at(c.want)}
		}
		wantEqual(t, "from "+c.from, decode[*protocol.Suggestion](t, b.command("suggest", obj{"position": b.at(c.from)})), want)
		wantError(t, b.command("export", nil), requestFailed, "no slice")
		b.close()
	}
}
