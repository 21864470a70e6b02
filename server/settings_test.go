package server

import (
	"testing"
)

func TestSettings(t *testing.T) {
	e := startBinary(t)
	e.answerWith(func(string) obj { return obj{"result": []any{nil}} })
	e.initialize(obj{
		"capabilities":          obj{"workspace": obj{"configuration": true}},
		"initializationOptions": obj{"settings": obj{"defaultCriterion": "car"}},
	})
	e.next("workspace/configuration")
	b := e.open("untitled:settings", "(define p (list 1))\n(define q (mystery p))\n(cons (car p) 2)\n")
	first := b.slice("")
	wantEqual(t, "from the options", first.Criterion, "car")
	b.wantFaded(first.Faded, "(mystery p)", "(list 1)")

	e.answerWith(func(string) obj { return obj{"result": []any{obj{"unknown": "worst"}}} })
	b.diagnostics(withHints)
	b.notify("workspace/didChangeConfiguration", obj{"settings": nil})
	b.wantFaded(b.diagnostics(nil).hints(), "2", "(mystery p)")

	b.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"defaultCriterion": "cdr", "loadPath": 3}}})
	wantContains(t, string(b.next("window/showMessage").body), "schemeslice.loadPath is ignored: it must be a list")
	wantEqual(t, "pushed", b.slice("").Criterion, "cdr")
}
