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

func TestTheServerRegistersForChangesToSettingsIfItMay(t *testing.T) {
	e := startBinary(t).initialize(obj{"capabilities": obj{"workspace": obj{"didChangeConfiguration": obj{"dynamicRegistration": true}}}})
	wantContains(t, string(e.next("client/registerCapability").body), `"method":"workspace/didChangeConfiguration"`)
}

func TestEachWorkspaceFolderHasItsOwnSettings(t *testing.T) {
	p := newProject(t)
	p.save("one/vendor/stats.sld", library)
	p.save("one/lib/stats.sld", library)
	p.save("one two/lib/stats.sld", swappedLibrary)
	e := startBinary(t)
	shared := obj{"loadPath": []string{"vendor"}, "unknown": "none"}
	e.answerWith(func(string) obj {
		return obj{"result": []obj{shared, shared, {"loadPath": []string{"lib"}, "defaultCriterion": "car", "unknown": "none"}}}
	})
	e.initialize(obj{
		"capabilities":     obj{"workspace": obj{"configuration": true}},
		"workspaceFolders": []obj{{"uri": p.uri("one"), "name": "1"}, {"uri": p.uri("one two"), "name": "2"}},
	})
	wantContains(t, string(e.next("workspace/configuration").body), `"scopeUri":"`+p.uri("one two")+`"`)
	wantContains(t, string(e.next("window/showMessage").body), "schemeslice.unknown is ignored")
	one, two := e.open(p.uri("one/src/main.scm"), program), e.open(p.uri("one two/src/main.scm"), program)
	check := func(criterion string) {
		t.Helper()
		wantEqual(t, "the first folder's criterion", one.slice("").Criterion, criterion)
		wantEqual(t, "its library", one.slice("car").OtherFiles[0].URI, p.uri("one/vendor/stats.sld"))
		got := two.slice("")
		wantEqual(t, "the second folder's", []string{got.Criterion, got.OtherFiles[0].URI}, []string{"car", p.uri("one two/lib/stats.sld")})
	}
	check("all")

	e.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"defaultCriterion": "cdr", "loadPath": []string{"vendor"}}}})
	e.next("workspace/configuration")
	check("cdr")
	for _, m := range e.drain() {
		if m.method == "window/showMessage" {
			t.Errorf("one bad value was reported again: %s", m.body)
		}
	}
}
