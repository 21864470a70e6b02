package server

import (
	"testing"

	"schemeslice/protocol"
)

func TestTheDialectComesFromTheFileOrTheSetting(t *testing.T) {
	p := newProject(t)
	e := startBinary(t).initialize(plainClient)
	e.notify("textDocument/didOpen", obj{"textDocument": obj{"uri": p.uri("a.rkt"), "languageId": "racket", "version": 1, "text": "(cons 1 2)"}})
	b := &buffer{editor: e, uri: p.uri("a.rkt"), text: "(cons 1 2)", version: 1}
	got := b.slice("car")
	b.wantFaded(got.Faded, "2", "1")
	wantEqual(t, "by the extension", got.Dialect.Name, "racket")
	wantContains(t, got.Dialect.Reason, "rkt")

	e.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"dialect": "guile"}}})
	wantEqual(t, "by the setting", b.slice("car").Dialect, &protocol.Dialect{Name: "guile", Reason: "asked for"})
	e.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"dialect": "cobol"}}})
	wantContains(t, string(e.next("window/showMessage").body), "chez")
	wantEqual(t, "after a bad setting", b.slice("car").Dialect.Name, "racket")
}

func TestALanguageThatIsNotSupportedGetsOneDiagnostic(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:datalog", "#lang datalog\nparent(a, b).\n)))")
	shown := b.diagnostics(nil).Diagnostics
	wantEqual(t, "diagnostics", len(shown), 1)
	wantContains(t, shown[0].Message, "datalog")
}

func TestImportsAreDecodedAsTheSettingSays(t *testing.T) {
	p := newProject(t)
	p.save("part.scm", "(define part (cons \"\xe0\xe1\" 2))")
	b := startBinary(t).initialize(plainClient).open(p.uri("main.scm"), `(include "part.scm") (car part)`)
	// The two bytes are two characters in the one encoding, and one in the other.
	for encoding, column := range map[string]uint32{"windows-1251": 24, "gbk": 23} {
		b.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"encoding": encoding}}})
		wantEqual(t, encoding, b.slice("all").OtherFiles[0].Faded[0].Start.Character, column)
	}
}
