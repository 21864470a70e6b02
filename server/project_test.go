package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/uri"

	"schemeslice/protocol"
)

const (
	library = `(define-library (stats)
  (export summary)
  (import (scheme base))
  (begin
    (define (summary a b) (cons (+ a 1) (* b 2)))))
`
	program = "(import (scheme base) (stats))\n(summary 100 200)\n"
)

var swappedLibrary = strings.Replace(library, "(+ a 1) (* b 2)", "(* b 2) (+ a 1)", 1)

type project struct {
	t    *testing.T
	root string
}

// newProject has a folder whose name needs escaping in a URI.
func newProject(t *testing.T) project {
	return project{t, filepath.Join(t.TempDir(), "c++ café")}
}

func (p project) path(name string) string { return filepath.Join(p.root, name) }
func (p project) uri(name string) string  { return string(uri.File(p.path(name))) }

func (p project) save(name, text string) {
	must(p.t, os.MkdirAll(filepath.Dir(p.path(name)), 0o700))
	must(p.t, os.WriteFile(p.path(name), []byte(text), 0o600))
}

func TestASliceDimsEveryOpenFileThatItCrosses(t *testing.T) {
	p := newProject(t)
	p.save("stats.sld", library)
	e := startBinary(t).initialize(plainClient)
	main := e.open(p.uri("main.scm"), program)
	got := main.slice("car")
	main.wantFaded(got.Faded, "200", "100")
	if len(got.OtherFiles) != 1 || got.OtherFiles[0].URI != p.uri("stats.sld") || got.OtherFiles[0].Version != nil {
		t.Fatalf("other files: %+v", got.OtherFiles)
	}

	lib := e.open(p.uri("stats.sld"), library)
	lib.wantFaded(got.OtherFiles[0].Faded, "(* b 2)", "(+ a 1)")
	lib.wantFaded(lib.diagnostics(withHints).hints(), "(* b 2)", "(+ a 1)")
	wantContains(t, strings.Join(lib.tokenTexts(lib.tokens("full", nil).Data), " "), "(* b 2)")
	wantContains(t, lib.hoverAt("(* b 2)"), "not needed")
	steps := decode[protocol.WhyResult](t, lib.command("why", obj{"position": lib.at("(+ a 1)")})).Steps
	wantEqual(t, "the chain's files", []string{steps[0].URI, steps[len(steps)-1].URI}, []string{main.uri, lib.uri})

	lib.sliceAt("(cons", "cdr")
	lib.wantFaded(lib.diagnostics(withHints).hints(), "(+ a 1)", "(* b 2)")
	main.slice("car")
	lib.wantFaded(lib.diagnostics(withHints).hints(), "(* b 2)", "(+ a 1)")

	e.drain()
	lib.command("clear", nil)
	lib.diagnostics(withoutHints)
	main.diagnostics(withoutHints)

	main.slice("car")
	lib.diagnostics(withHints)
	main.close()
	lib.diagnostics(withoutHints)
}

func TestAnUnsavedBufferWinsOverTheDisk(t *testing.T) {
	p := newProject(t)
	p.save("real/stats.sld", library)
	must(t, os.Symlink(p.path("real"), p.path("link")))
	e := startBinary(t).initialize(renderingClient)
	lib, main := e.open(p.uri("link/stats.sld"), library), e.open(p.uri("real/main.scm"), program)
	main.slice("car")
	main.wantFaded(main.shownSlice().Faded, "200", "100")

	lib.rewrite(swappedLibrary)
	got := main.shownSlice()
	main.wantFaded(got.Faded, "100", "200")
	wantEqual(t, "the library", []any{got.OtherFiles[0].URI, got.OtherFiles[0].Version}, []any{lib.uri, &lib.version})

	lib.close()
	main.wantFaded(main.shownSlice().Faded, "200", "100")
}

func TestAChangeOnTheDiskRefreshesWhatDependsOnIt(t *testing.T) {
	p := newProject(t)
	e := startBinary(t).initialize(renderingClient)
	main, bystander := e.open(p.uri("main.scm"), program), e.open(p.uri("other.scm"), counter)
	bystander.slice("car")
	main.slice("car")
	if len(main.shownSlice().Notes) == 0 {
		t.Error("no note on the missing import")
	}
	for _, step := range []struct{ text, dimmed, kept string }{{library, "200", "100"}, {swappedLibrary, "100", "200"}} {
		p.save("stats.sld", step.text)
		e.notify("workspace/didChangeWatchedFiles", obj{"changes": []obj{{"uri": p.uri("stats.sld"), "type": 2}}})
		main.wantFaded(main.shownSlice().Faded, step.dimmed, step.kept)
	}
	wantEqual(t, "analyses", e.analyses(), 4)

	p.save("stats.sld", library+"\n")
	main.wantFaded(main.slice("car").Faded, "200", "100")
}

func TestAFolderOfImportsThatIsSwappedRefreshesTheSlice(t *testing.T) {
	move := func(p project) {
		must(t, os.Rename(p.path("lib"), p.path("old")))
		must(t, os.Rename(p.path("new"), p.path("lib")))
	}
	relink := func(p project) {
		must(t, os.Remove(p.path("link")))
		must(t, os.Symlink("new", p.path("link")))
	}
	for _, c := range []struct {
		folder  string
		swap    func(project)
		watched bool
	}{{"lib", move, true}, {"lib", move, false}, {"link", relink, true}, {"link", relink, false}} {
		t.Run(fmt.Sprint(c.folder, " ", c.watched), func(t *testing.T) {
			p := newProject(t)
			p.save("lib/stats.sld", library)
			p.save("new/stats.sld", swappedLibrary)
			must(t, os.Symlink("lib", p.path("link")))
			e := startInProcess(t, func(s *server) {
				if s.pollInterval = time.Millisecond; c.watched {
					s.pollInterval = 2 * hangTimeout
				}
			}).initialize(obj{
				"capabilities":          obj{"workspace": obj{"didChangeWatchedFiles": obj{"dynamicRegistration": true}}},
				"initializationOptions": obj{"rendersSlices": true, "settings": obj{"loadPath": []string{p.path(c.folder)}}},
			})
			wantContains(t, string(e.next("client/registerCapability").body), `{"globPattern":"**/*","kind":5}`)
			main := e.open(p.uri("main.scm"), program)
			main.slice("car")
			main.wantFaded(main.shownSlice().Faded, "200", "100")
			if c.swap(p); c.watched {
				e.notify("workspace/didChangeWatchedFiles", obj{"changes": []obj{{"uri": p.uri(c.folder), "type": 1}}})
			}
			// A poll may come between the two halves of the swap.
			got := main.publication(protocol.MethodDidSlice, func(p published) bool { return len(p.Slice.OtherFiles) > 0 })
			main.wantFaded(got.Slice.Faded, "100", "200")
		})
	}
}

func TestDeclarationsAreReadAndReloaded(t *testing.T) {
	p := newProject(t)
	p.save("src/.schemeslice/a folder of that name", "")
	e := startBinary(t).initialize(renderingClient)
	main := e.open(p.uri("src/main.scm"), "(define p (list 1))\n(mystery p)\n(car p)\n")
	wantContains(t, main.slice("all").Notes[0].Remedy, ".schemeslice")
	isDimmed := func() bool { return main.covers(main.shownSlice().Faded, "(mystery p)") }
	declare := func(text string) {
		p.save(".schemeslice", text)
		e.notify("workspace/didChangeWatchedFiles", obj{"changes": []obj{{"uri": p.uri(".schemeslice"), "type": 2}}})
	}
	wantEqual(t, "undeclared", isDimmed(), false)
	declare("(pure mystery)\n")
	wantEqual(t, "declared pure", isDimmed(), true)

	const bad = "(pure mystery)\n(purr other)\n"
	declare(bad)
	wantEqual(t, "badly declared", isDimmed(), false)
	wantContains(t, main.diagnostics(published.hasError).Diagnostics[0].Message, ".schemeslice:2:")

	opened := e.open(p.uri(".schemeslice"), bad)
	wantEqual(t, "the fault's line", opened.diagnostics(published.hasError).Diagnostics[0].Range.Start.Line, 1)
	opened.replace("purr", "pure")
	main.wantFaded(main.slice("all").Faded, "(mystery p)", "(list 1)")
}

func TestRootPathServesWhereThereIsNoRootURI(t *testing.T) {
	p := newProject(t)
	p.save("stats.sld", library)
	main := startBinary(t).initialize(obj{"capabilities": obj{}, "rootUri": nil, "rootPath": p.root}).open("untitled:main", program)
	main.wantFaded(main.slice("car").Faded, "200", "100")
}

func TestTheLoadPathAndWorkspaceFolders(t *testing.T) {
	p := newProject(t)
	p.save("one/stats.sld", library)
	p.save("one/vendor/stats.sld", swappedLibrary)
	folder := []obj{{"uri": p.uri("one"), "name": "one"}}
	e := startBinary(t).initialize(obj{"capabilities": obj{}, "workspaceFolders": folder})
	main := e.open("untitled:main", program)
	main.wantFaded(main.slice("car").Faded, "200", "100")

	e.notify("workspace/didChangeConfiguration", obj{"settings": obj{"schemeslice": obj{"loadPath": []string{"vendor"}}}})
	main.wantFaded(main.slice("car").Faded, "100", "200")

	e.notify("workspace/didChangeWorkspaceFolders", obj{"event": obj{"added": []obj{}, "removed": folder}})
	wantEqual(t, "other files", len(main.slice("car").OtherFiles), 0)
}

func TestAnUntitledBufferHasNoFolderToImportFrom(t *testing.T) {
	p := newProject(t)
	p.save("stats.sld", library)
	p.save("part.scm", "(define part 1)")
	t.Chdir(p.root)
	e := startBinary(t).initialize(plainClient)
	for _, untitled := range []string{"untitled:Untitled-1", "file://"} {
		wantEqual(t, untitled, len(e.open(untitled, `(include "part.scm")`+program).slice("car").OtherFiles), 0)
	}
}

func TestOnlyRegularFilesAreRead(t *testing.T) {
	p := newProject(t)
	p.save("folder.scm/inside", "")
	must(t, os.Symlink(os.DevNull, p.path("device.scm")))
	e := startBinary(t).initialize(plainClient)
	for _, name := range []string{"folder.scm", "device.scm"} {
		got := e.open(p.uri("main.scm"), `(include "`+name+`") (f 1)`).slice("all")
		if len(got.OtherFiles) > 0 || len(got.Notes) == 0 {
			t.Errorf("%s: got files %v and notes %v", name, got.OtherFiles, got.Notes)
		}
	}
}

func TestFilesThatImportEachOtherSettle(t *testing.T) {
	p := newProject(t)
	e := startBinary(t).initialize(plainClient)
	a := e.open(p.uri("a.scm"), "(load \"b.scm\")\n(define (one) 1)\n(cons (two) 100)\n")
	b := e.open(p.uri("b.scm"), "(load \"a.scm\")\n(define (two) 2)\n(define (three) 3)\n")
	a.slice("car")
	b.edit(0, 0, "\n")
	b.wantFaded(b.diagnostics(withHints).hints(), "(define (three) 3)", "(define (two) 2)")
}
