package cli

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

const scores = `(define (report scores)
  (define scale (/ 100 (apply max scores)))
  (define (line name score)
    (let ((shown (if (odd? name) (* score scale) 0)))
      (list (- name) (+ shown 1))))
  (map line '(1 2) scores))
(report (list 2 4))
`

// onScores slices on the value that is bound to shown.
func onScores(flags string) []string { return strings.Fields("slice - --at 4:18 " + flags) }

func TestScopes(t *testing.T) {
	whole := decode[jsonSlice](t, scores, onScores("")...)
	if whole.Scope != "program" || whole.Procedure != nil || len(whole.Inputs) > 0 || len(whole.Enclosing) != 2 {
		t.Errorf("with no scope: %+v", whole)
	}
	for flags, want := range map[string]struct{ procedure, inputs, dimmed string }{
		"--scope procedure":                 {"line", "name score scale", "(/ 100 (apply max scores))"},
		"--within report":                   {"report", "scores", "(report (list 2 4))"},
		"--scope procedure --within report": {"report", "scores", "(report (list 2 4))"},
	} {
		s := decode[jsonSlice](t, scores, onScores(flags)...)
		inputs := strings.Join(each(s.Inputs, func(i jsonInput) string { return scores[i.Start:i.End] }), " ")
		if s.Scope != "procedure" || s.Procedure.Name != want.procedure || inputs != want.inputs ||
			!strings.Contains(strings.Join(dimmedIn(scores, s.Dimmed), " "), want.dimmed) || s.Kept >= whole.Kept {
			t.Errorf("%s: %+v", flags, s)
		}
		if direct := decode[jsonSlice](t, scores, onScores(flags+" --method direct")...); !reflect.DeepEqual(direct, s) {
			t.Errorf("%s: the direct method gives\n%+v\nnot\n%+v", flags, direct, s)
		}
		if messages := succeed(t, scores, onScores(flags)...).messages; !strings.Contains(messages, "input: "+s.Inputs[0].Demand) {
			t.Errorf("%s: said %q", flags, messages)
		}
	}
	if o := succeed(t, scores, "slice", "--scope", "procedure", "-"); !strings.Contains(o.messages, "No procedure encloses") {
		t.Errorf("outside every procedure: %+v", o)
	}
	const printer = "(define (f x) (display x) (+ x 2))\n(display (f 3))"
	if out := succeed(t, printer, "slice", "-c", "output", "--function", "f", "--scope", "procedure", "-").out; out != "(define (f x) (display x) □)\n□\n" {
		t.Errorf("the output of one call: %q", out)
	}
}

func TestBadScopesListTheChoices(t *testing.T) {
	for flags, want := range map[string]string{
		"--scope call":                  "program, procedure",
		"--within map":                  "line, report",
		"--scope program --within line": "procedure",
		"--direction up":                "backward, forward, both",
		"--direction both --forward":    "[forward direction]",
		"--forward --origins":           "cannot be used with",
	} {
		if o := (app{}).try(t, scores, onScores(flags)...); o.status != exitUsage || !strings.Contains(o.messages, want) {
			t.Errorf("%s: got %+v, want %q", flags, o, want)
		}
	}
}

func TestOriginsAndAffectedCodeAreToldApart(t *testing.T) {
	args := onScores("--scope procedure --direction both --origins")
	plain := succeed(t, scores, args...).out
	styled := app{terminal: true, styled: true}.try(t, scores, args...).out
	for out, wanted := range map[string][]string{
		plain:  {"(if (odd? name) ⟦(* score scale)⟧ ⟦0⟧)", "«shown» □)", ";;; ⟦flows into the target⟧  «affected by the target»\n"},
		styled: {styleAffected + "shown" + styleReset, styleInput + "score" + styleReset, styleOrigin + "(* score scale)"},
	} {
		for _, want := range wanted {
			if !strings.Contains(out, want) {
				t.Errorf("no %q in\n%s", want, out)
			}
		}
	}
	if out := succeed(t, scores, onScores("--scope procedure")...).out; strings.ContainsAny(out, "⟦«;") {
		t.Errorf("unasked, got %s", out)
	}
	s := decode[jsonSlice](t, scores, onScores("--direction both")...)
	text := func(span jsonSpan) string { return scores[span.Start:span.End] }
	if origins := each(s.Origins, text); !slices.Contains(origins, "(* score scale)") || slices.Contains(origins, "(odd? name)") ||
		!slices.Contains(each(s.Affected, text), "shown") || s.Direction != "both" {
		t.Errorf("origins %q and affected %q", origins, each(s.Affected, text))
	}
}

func TestAnExportKeepsTheProgramsScopeAndSaysSo(t *testing.T) {
	whole, call := succeed(t, scores, onScores("--format scheme")...), succeed(t, scores, onScores("--format scheme --scope procedure")...)
	if call.out != whole.out || whole.messages != "" || !strings.Contains(call.messages, "program's scope") {
		t.Errorf("got %+v\nand %+v", call, whole)
	}
}

func TestAdvice(t *testing.T) {
	const input = "(define (walk n a)\n  (if (> a 9) (walk (- n 1) (* a n)) (walk (+ n a) (/ a 2))))\n(walk 1 2)\n"
	args := []string{"slice", "--at", "2:21", "-"}
	advice := decode[jsonSlice](t, input, args...).Advice
	if advice == nil || advice.Scope != "procedure" || advice.Holders[0].Reason != "caller" {
		t.Fatalf("got %+v", advice)
	}
	if said := (app{terminal: true}).try(t, input, args...).messages; !strings.Contains(said, advice.Message+" Try --scope procedure.") {
		t.Errorf("on a terminal, said %q", said)
	}
	if said := succeed(t, input, args...).messages; said != "" {
		t.Errorf("piped, said %q", said)
	}
}

func TestWhyGivesReasonsAndSentences(t *testing.T) {
	args := onScores("--scope procedure --why 4:22")
	steps := decode[jsonSlice](t, scores, args...).Why
	last := steps[len(steps)-1]
	if out := succeed(t, scores, args...).out; last.Reason != "test" || !strings.HasSuffix(out, "; it "+last.Sentence+"\n") {
		t.Errorf("got %+v and %s", steps, out)
	}
}

func TestScopesOnThePage(t *testing.T) {
	page := openPage(t, succeed(t, scores, onScores("--scope procedure --direction both --format html")...).out)
	marked := func(class string) string {
		return do(page, chromedp.Evaluate[string](`[...document.querySelectorAll("#source .`+class+`")].map(piece => piece.textContent).join("")`))
	}
	if inputs, details := marked("input"), do(page, chromedp.TextContent("#details")); inputs != "scalenamescore" || !strings.Contains(details, "`scale`") {
		t.Errorf("the inputs are %q and %q", inputs, details)
	}
	if origins, affected := marked("origin"), marked("affected"); !strings.Contains(origins, "(* score scale)") || strings.Contains(origins, "odd?") || !strings.Contains(affected, "shown") {
		t.Errorf("origins %q and affected %q", origins, affected)
	}
	if pressed := do(page, chromedp.Evaluate[string](`[...document.querySelectorAll("[aria-pressed=true]")].map(b => b.textContent).join()`)); pressed != "all,one call of line" {
		t.Errorf("the pressed buttons are %q", pressed)
	}
	page.capture()
	for _, c := range []struct {
		button string
		faded  bool
	}{{"whole program", false}, {"one call of line", true}} {
		do(page, chromedp.Click(`//button[.="`+c.button+`"]`))
		if got := strings.Join(page.faded(), ""); strings.Contains(got, "(apply max scores)") != c.faded {
			t.Errorf("%s: faded %q", c.button, got)
		}
	}
}
