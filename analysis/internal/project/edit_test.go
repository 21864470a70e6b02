package project

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/outline"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/specialise"
	"schemeslice/analysis/internal/syntax"
	"schemeslice/analysis/internal/testkit/examples"
	"schemeslice/analysis/internal/testkit/generate"
	"schemeslice/analysis/internal/testkit/measure"
)

// A frontEnd is all that an analysis takes from a text.
type frontEnd struct {
	project *Project
	outline outline.Outline
	program *flat.Program
	notes   []ir.Note
}

func newFrontEnd(t testing.TB, core *ir.Program, files *Project) *frontEnd {
	t.Helper()
	program, notes, err := specialise.Program(t.Context(), core, maxData)
	if err != nil {
		t.Fatal(err)
	}
	o := *outline.New(core, nil)
	o.Needs = append([]ir.Need{}, o.Needs...)
	return &frontEnd{files, o, program, slices.Concat(core.Errors, core.Notes, notes)}
}

func (f *frontEnd) equal(g *frontEnd) bool {
	return f.program.Equal(g.program) && slices.Equal(f.notes, g.notes) && reflect.DeepEqual(f.outline, g.outline)
}

// A buffer is a file that is being edited. Every edit that is read alone is
// checked against a cold reading.
type buffer struct {
	t          testing.TB
	name, text string
	options    Options
	previous   *Project
	// edits counts all changes, and quick those that were read alone.
	edits, quick int
}

func openBuffer(t testing.TB, name, text string, options Options) *buffer {
	b := &buffer{t: t, name: name, options: options}
	b.change(text)
	b.edits = 0
	return b
}

// change reports whether the new text was read alone.
func (b *buffer) change(text string) bool {
	file := source.OfText(b.name, text)
	core, files, err := Read(b.t.Context(), file, b.options, nil)
	if err != nil {
		b.t.Fatal(err)
	}
	next := newFrontEnd(b.t, core, files)
	if core, files = readEdit(b.t.Context(), file, b.options, b.previous); core != nil {
		cold := next
		if next = newFrontEnd(b.t, core, files); !next.equal(cold) {
			b.t.Fatalf("%s differs from a cold reading after the edit of\n%.4000s\nto\n%.4000s", b.name, b.text, text)
		}
		b.quick++
	}
	b.text, b.previous = text, next.project
	b.edits++
	return core != nil
}

// In these fragments $ stands for what is replaced, and each ? for any datum of the text.
var editFragments = []string{
	"", "17", `"text"`, "?", "?", "$ ?", "(? $)", "(? ? ?)", "(car $)", "(cons $ ?)", "(map ? $)", "(car)", "'(1 $)", "`(,$ ,@?)",
	"(let ((fresh $)) (list fresh ?))", "(lambda (fresh) $)", "(if ? $)", "(cond (? => ?) (else $))", "(let loop ((i $)) (loop ?))",
	"(define inner $) ?", "(define (inner . rest) $) (inner)", "(set! ? $)", "(vector-set! ? 0 $)", "(mystery $)", "(mystery! ? $)", "mystery",
	"(let-syntax ((twice (syntax-rules () ((_ a) (begin a a))))) (twice $))", "(define-record-type box (box a) box? (a unbox)) $",
	"(match $ ((a . b) a))", "(let)", "(eval $)", `(load "other") $`, `(include "other")`, "'#0=($ . #0#)", "$)", "($", `"$`, "|$", "#foo",
	"\n\n$", "$ ; remark\n", "$ ;", "#;$", "#| remark |# $", "#!fold-case $", "$ #!optional", "\"\n(\" $",
}

var anyPlaceholder = regexp.MustCompile(`[$?][ )]|[$?]$`)

// editAtRandom replaces a datum, at once or key by key, and takes it back if
// that leaves the text broken.
func (b *buffer) editAtRandom(random *rand.Rand) {
	data := syntax.Read(b.text, syntax.Options{}).Forms
	if len(data) == 0 {
		return
	}
	// Most edits are in the values of definitions, which any datum may be copied into.
	var defined []*syntax.Datum
	for i := 0; i < len(data); i++ {
		if data = append(data, data[i].Items...); len(data[i].Items) > 2 && data[i].Items[0].Text == "define" {
			defined = append(defined, data[i].Items[2:]...)
		}
	}
	pick := func() *syntax.Datum { return data[random.IntN(len(data))] }
	old, place := b.text, pick()
	if len(defined) > 0 && random.IntN(8) > 0 {
		for place = defined[random.IntN(len(defined))]; len(place.Items) > 0 && random.IntN(4) > 0; {
			place = place.Items[random.IntN(len(place.Items))]
		}
	}
	fragment := anyPlaceholder.ReplaceAllStringFunc(editFragments[random.IntN(len(editFragments))], func(mark string) string {
		d := place
		if mark[0] == '?' {
			d = pick()
		}
		return old[d.Start:d.End] + mark[1:]
	})
	const shortEnoughToType = 30
	if len(fragment) < shortEnoughToType && random.IntN(4) == 0 {
		for typed := range len(fragment) {
			closers := strings.Count(fragment[:typed], "(") - strings.Count(fragment[:typed], ")")
			b.change(old[:place.Start] + fragment[:typed] + strings.Repeat(")", max(closers, 0)) + old[place.End:])
		}
	}
	if b.change(old[:place.Start] + fragment + old[place.End:]); b.previous.reading == nil {
		b.change(old)
	}
}

func editedTexts(t *testing.T) (texts []string) {
	for seed := range uint64(30) {
		texts = append(texts, generate.Whole(seed))
	}
	for _, example := range examples.All(t) {
		if strings.Contains(example.Text, "(define ") {
			texts = append(texts, example.Text)
		}
	}
	return texts
}

func TestRandomEditsOfATableReadAsColdOnesDo(t *testing.T) {
	text := "(define (f) (mystery)) (define table '(" + strings.Repeat(`a (1 . "b") #t 'c `, 150) + ")) (define (g) (let)) (other table)"
	edits, quick := 0, 0
	for seed := range uint64(20) {
		random, b := rand.New(rand.NewPCG(seed, 0)), openBuffer(t, "test.scm", text, Options{})
		for range 10 {
			b.editAtRandom(random)
		}
		edits, quick = edits+b.edits, quick+b.quick
	}
	if quick < edits/4 {
		t.Errorf("%d of %d edits were read alone", quick, edits)
	}
	dotted := "(define table '(" + strings.Repeat("a ", 600) + ". '%sb))"
	if openBuffer(t, "test.scm", fmt.Sprintf(dotted, ""), Options{}).change(fmt.Sprintf(dotted, "c ")) {
		t.Error("two data after a dot were read alone")
	}
}

func TestEditOfARowReadsNoOther(t *testing.T) {
	text := generate.Large(generate.Table, 2000)
	previous, edited := openBuffer(t, "test.scm", text, Options{}).previous, source.OfText("test.scm", strings.Replace(text, "name 1000", "other", 1))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	core, _ := readEdit(t.Context(), edited, Options{}, previous)
	runtime.ReadMemStats(&after)
	// The data of a text take twenty times its size.
	if allocated := int(after.TotalAlloc - before.TotalAlloc); core == nil || allocated > len(text) {
		t.Errorf("the edit allocated %d bytes", allocated)
	}
}

func TestRandomEditsReadAsColdOnesDo(t *testing.T) {
	edits, quick := 0, 0
	for seed, text := range editedTexts(t) {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		b := openBuffer(t, "test.scm", text, Options{WorstCase: seed%8 == 0})
		for range 6 {
			b.editAtRandom(random)
		}
		edits, quick = edits+b.edits, quick+b.quick
	}
	if t.Logf("%d of %d edits were read alone", quick, edits); quick < edits/4 || quick == edits {
		t.Fail()
	}
}

// In each text, the edit puts what follows the ‸ in place of what precedes it.
func TestWhichEditsAreReadAlone(t *testing.T) {
	const macro, opaqueMacro = "(define-syntax-rule (bump! v) (set! v 1)) ", "(define-macro (m) (helper)) "
	for text, want := range map[string]bool{
		"(define (f x) «1‸(let ((y (g x))) (lambda () y))») (define (g x) x) (f 1)":    true,
		"(define (f x«‸ y») x) (f 1)":                                                  true,
		"(define (f x) «x‸(mystery (if) (car))») (other)":                              true,
		"(define table '(1 «2‸(3 4)»)) table":                                          true,
		"(define (f) 1)«‸\n\n; remark\n» (f)":                                          true,
		"(library (l) (export f) (import (rnrs)) (define (f) «1‸(g)») (define (g) 2))": true,
		"(define-library (l) (export f) (begin (define (f) «1‸(f)»)))":                 true,
		"#!fold-case (define (f x) «1‸X»)":                                             true,
		"(DEFINE (F X) «1‸X»)":                                                         true,
		"#lang racket\n(define (f x) «1‸{f x}»)":                                       true,
		"(define (f) 1) (define (f) «2‸(f)»)":                                          true,
		macro + "(define (f x) «x‸(bump! x)»)":                                         true,
		macro + "(define n 0) (define (f) (bump! n) «1‸(f)»)":                          true,
		"(define (f) «1‸(f)») (define (g) (set! outer (eval 1)))":                      true,

		"(define (f«‸g») 1) (f)":                                      false,
		"(define (f) 1«‸) (define (g) 2»)":                            false,
		"(define (f) «1‸(g»)":                                         false,
		"(define (f) 1)«‸ ;» (f)":                                     false,
		"(define (f) «1‸#!fold-case 1») (F)":                          false,
		"'|a (define (f) «1‸'b|»)":                                    false,
		"#!/bin/sh\n(define (f) «1‸\" !# \"»)":                        false,
		"(define f «1‸(lambda () 1)»)":                                false,
		macro + "(define n 0) (define (f) «1‸(bump! n)»)":             false,
		macro + "(define n 0) (define (f) «(bump! n)‸1»)":             false,
		"(define (f) «1‸(set! outer 1)») outer":                       false,
		"(define (f) «(set! outer 1)‸1») outer":                       false,
		"(define (f) «1‸(eval 1)»)":                                   false,
		"(define (f) «1‸(load \"other\")»)":                           false,
		"(define (f) «1‸(include \"other\")»)":                        false,
		"(define (f) «1‸(car 1)») (f) (define (car x) x)":             false,
		"(define a «1‸b») (define b 2)":                               false,
		"(define (f) (car 1)) (define a «1‸(f)») (define (car x) x)":  false,
		opaqueMacro + "(define (helper) «1‸'g») (define (g) (m))":     false,
		opaqueMacro + "(define (helper) 'g) (define (g) «1‸(m)»)":     false,
		"(begin (define (f) «1‸'(a)») (define g '#0=(a . #0#)))":      false,
		"(define-syntax-rule (m a) a) (m (define (f) «1‸2»))":         false,
		"(define-syntax-rule (m) (m)) (m) (m) (m) (define (f) «1‸2»)": false,
	} {
		parts := strings.FieldsFunc(strings.NewReplacer("«", "«_", "‸", "‸_", "»", "»_").Replace(text), func(r rune) bool { return strings.ContainsRune("«‸»", r) })
		version := func(i int) string { return parts[0] + parts[i][1:] + parts[3][1:] }
		if got := openBuffer(t, "test.scm", version(1), Options{}).change(version(2)); got != want {
			t.Errorf("%s: read alone is %v", text, got)
		}
	}
}

func TestEditIsReadInFullWhenItsSurroundingsChange(t *testing.T) {
	const text = `(load "a") (load "b") (define (f) (g %d))`
	readFrom := func(files map[string]string) func(string) (*source.File, error) {
		return func(path string) (*source.File, error) {
			if text, ok := files[path]; ok {
				return source.OfText(path, text), nil
			}
			return nil, os.ErrNotExist
		}
	}
	same := readFrom(map[string]string{"a": "(define (g x) x)"})
	for name, options := range map[string]Options{
		"nothing":      {ReadFile: same},
		"file changed": {ReadFile: readFrom(map[string]string{"a": "(define (g x) 1)"})},
		"file deleted": {ReadFile: readFrom(nil)},
		"file created": {ReadFile: readFrom(map[string]string{"a": "(define (g x) x)", "b.scm": ""})},
		"no imports":   {},
		"load path":    {ReadFile: same, LoadPath: []string{"lib"}},
		"worst case":   {ReadFile: same, WorstCase: true},
	} {
		b := openBuffer(t, "test.scm", fmt.Sprintf(text, 1), Options{ReadFile: same})
		if b.options = options; b.change(fmt.Sprintf(text, 22)) != (name == "nothing") {
			t.Errorf("%s: the wrong path was taken", name)
		}
	}
}

// richProgram has something of each kind that an expansion keeps.
func richProgram() string {
	return `(import (prefix (srfi 1) s:) (only (missing) a)) (define-macro (m) (helper "a")) (define (helper x) x) (m)
(define-syntax-rule (n "b" 10) "c") (define-record-type box (box a) box? (a unbox))
(define (again) 1) (define (again) (list (m) (n "b" 10) (s:fold a unbox)))` + generate.Large(generate.Mixed, 100)
}

// The race detector sees any write to what the editors share.
func TestOnePreviousServesManyEdits(t *testing.T) {
	text := richProgram()
	first := openBuffer(t, "test.scm", text, Options{})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Read(cancelled, source.OfText("test.scm", strings.Replace(text, "'heavy", "(f)", 1)), first.options, first.previous); err == nil {
		t.Error("a cancelled reading gave a program")
	}
	for seed := range uint64(4) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random, b := rand.New(rand.NewPCG(seed, 0)), *first
			if b.t = t; !b.change(strings.Replace(text, "(list (m)", "(cons (m)", 1)) {
				t.Error("the edit was not read alone")
			}
			for range 25 {
				b.text, b.previous = first.text, first.previous
				b.editAtRandom(random)
			}
		})
	}
}

func TestEditsLeaveNothingBehind(t *testing.T) {
	text := richProgram()
	places := regexp.MustCompile(`'heavy|'large`).FindAllStringIndex(text, -1)
	// Each text is larger than all else that is kept, and only the last may be.
	const padding = 1 << 20
	var previous *Project
	before := measure.LiveHeap()
	for i := range 300 {
		at := places[i/2%len(places)][0]
		edited := text[:at] + strings.Repeat(fmt.Sprintf("(let ((new-%d 100)) 1) ", i), i%2) + text[at:] + strings.Repeat(" ", padding)
		_, files, err := Read(t.Context(), source.OfText("test.scm", edited), Options{}, previous)
		if err != nil {
			t.Fatal(err)
		}
		previous = files
	}
	if kept := measure.LiveHeap() - before; kept > 2*padding || previous.reading == nil {
		t.Errorf("%.0f bytes are kept", kept)
	}
}
