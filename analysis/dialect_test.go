package analysis_test

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"schemeslice/analysis"
	"schemeslice/analysis/internal/testkit/systems"
)

func TestDialectIsChosen(t *testing.T) {
	const student = `#reader(lib "htdp-beginner-reader.ss" "lang")((modname a) (read-case-sensitive #t))`
	for _, c := range []struct{ name, asked, text, want string }{
		{"a.scm", "", "(define a 1)", "scheme: no sign of one system"},
		{"a.scm", "auto", `; (use-modules (a))` + "\n" + `"(use-modules (a))" #;(use-modules (a))`, "scheme: no sign of one system"},
		{"a.scm", "MIT", "(use-modules (a))", "mit: asked for"},
		{"a.scm", "guile", "#lang racket\n1", "guile: asked for"},
		{"a.scm", "racket", "#lang eopl\n1", "eopl: #lang eopl"},
		{"a.scm", "", "#!/usr/bin/env racket\n#| a |#\n#lang at-exp racket/base\n1", "racket: #lang at-exp racket/base"},
		{"a.rkt", "", "#lang planet neil/sicp\n1", "sicp: #lang planet neil/sicp"},
		{"a.rkt", "", "#lang r5rs\n1", "r5rs: #lang r5rs"},
		{"a.rkt", "", ";; Saved by DrRacket.\n" + student, "htdp: DrRacket's header for htdp/bsl"},
		{"a.rkt", "", "#!r6rs\n(import (rnrs))", "r6rs: #!r6rs"},
		{"a.RKT", "", "(import (chezscheme))", "racket: the extension .rkt"},
		{"a.scm", "", `(module a (lib "eopl.ss" "eopl") 1)`, `eopl: a module in (lib "eopl.ss" "eopl")`},
		{"a.ss", "", "(module a mzscheme 1)", "racket: a module in mzscheme"},
		{"a.scm", "", "(module a (b) (import scheme\n(chicken base)))", "chicken: its imports"},
		{"a.scm", "", "(module a (b) (import scheme) (cond-expand (chicken-4 (use x)) (else)))", "chicken: its cond-expand form"},
		{"a.scm", "", "(cond-expand (chicken-5 (import x)) (guile (import y)))", "scheme: no sign of one system"},
		{"a.scm", "", "(declare (usual-integrations)) (import (chicken base))", "chicken: its imports"},
		{"a.scm", "", "(declare (usual-integrations))", "mit: its declare form"},
		{"a.scm", "", "(define-module (a))", "guile: its define-module form"},
		{"a.sls", "", "(library (a) (export) (import (chezscheme)))", "chez: its imports"},
		{"a.sls", "", "(library (a) (export) (import (rnrs)))", "r6rs: the extension .sls"},
		{"a.sld", "", "(define-library (a) (cond-expand (gambit (import (gambit)))))", "r7rs: the extension .sld"},
		{"a", "", "#!/usr/bin/guile-3.0 -s\n!#\n1", "guile: the script's header names guile"},
		{"a", "", "#!/bin/sh\n#|\nexec csi -s $0\n|#\n1", "chicken: the script's header names csi"},
		{"a", "", "#! /usr/bin/env gsi-script\n1", "gambit: the script's header names gsi-script"},
	} {
		program, err := analysis.Analyze(t.Context(), analysis.TextSource(c.name, c.text), analysis.Options{Dialect: c.asked})
		if err != nil {
			t.Fatal(err)
		}
		if name, reason := program.Dialect(); name+": "+reason != c.want {
			t.Errorf("%s: got %s: %s, want %s", c.text, name, reason, c.want)
		}
	}
}

func TestUnsupportedSyntaxGetsOneMessage(t *testing.T) {
	for text, want := range map[string]string{
		"#lang datalog\na(b).":                              "f:1:1: this file is not written in parentheses: the syntax of datalog",
		"; a\n#lang reader \"b\"":                           "f:2:1: this file names a reader of its own",
		"#!sweet\ndefine a 1":                               "f:1:1: this file is not written in parentheses",
		"#reader \"mine.rkt\" a b":                          "f:1:1: this file is read by #reader mine.rkt",
		"#reader(lib\"read.ss\"\"wxme\")WXME0109 ## \n#|\n": "f:1:1: DrRacket saved this file in its own format, because it holds pictures",
	} {
		_, err := analysis.Analyze(t.Context(), analysis.TextSource("f", text), analysis.Options{})
		if _, ok := errors.AsType[*analysis.Error](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	_, err := analysis.Analyze(t.Context(), analysis.TextSource("f", "1"), analysis.Options{Dialect: "cobol"})
	if err == nil || !strings.Contains(err.Error(), "choose one of scheme, r5rs") {
		t.Errorf("an unknown dialect: %v", err)
	}
}

func TestChangingTheDialectReadsAgain(t *testing.T) {
	const text = "(define N 1) (define (f n) N) (f 2)"
	before := analyse(t, text, analysis.Options{Dialect: "guile"})
	after := analyse(t, text, analysis.Options{Dialect: "mit", Previous: before})
	if got := withHoles(text, sliced(t, after, after.DefaultTarget(), "all")); got != "□ (define (f n) N) (f 2)" {
		t.Errorf("got %s", got)
	}
}

// Each is a program as saved, whose first definition is not needed.
var savedPrograms = map[string]struct{ saved, shown, note string }{
	"declared":    {";; coding: cp1251\n(define a \"\xe4\xe0\")\n(display \"\xec\xe8\xf0\")", "мир", ""},
	"Shift-JIS":   {"(define a \"\x95\x5c\")\n(display \"\x88\xea\x97\x97\x95\x5c \")", "一覧表", "Shift_JIS, which is a guess"},
	"GBK":         {"(define a 1) ; \xc4\xe3\xba\xc3\n(display \"\xca\xc0\xbd\xe7\")", "世界", "GBK, which is a guess"},
	"a stray one": {"(define a 1)\n(display \"λ \xe9 é\")", "λ é é", "some bytes are not"},
}

func TestExportsKeepTheirEncoding(t *testing.T) {
	for name, c := range savedPrograms {
		t.Run(name, func(t *testing.T) {
			source, err := analysis.NewSource("test.scm", []byte(c.saved))
			if err != nil {
				t.Fatal(err)
			}
			program, err := analysis.Analyze(t.Context(), source, analysis.Options{})
			if err != nil || len(program.Errors()) > 0 {
				t.Fatal(err, program.Errors())
			}
			slice := sliced(t, program, program.DefaultTarget(), "output")
			if noted := slices.ContainsFunc(slice.Notes, func(n analysis.Note) bool { return strings.Contains(n.Message, c.note) }); noted != (c.note != "") {
				t.Errorf("the notes are %v", slice.Notes)
			}
			if text, err := slice.Export(t.Context()); err != nil || !strings.Contains(text, c.shown) || strings.Contains(text, "cp1251") {
				t.Errorf("exported %q, %v", text, err)
			}
			saved, err := slice.ExportSaved(t.Context())
			if _, call, found := strings.Cut(c.saved, "(display"); !found || err != nil || !strings.HasSuffix(string(saved), "(display"+call) || strings.Contains(string(saved), "define") {
				t.Errorf("saved %q, %v", saved, err)
			}
		})
	}
}

func TestAnExportInCP1251PrintsTheSame(t *testing.T) {
	original := ";; coding: cp1251\n(define a 1)\n(write (map char->integer (string->list \"\xec\xe8\xf0\")))"
	source, err := analysis.NewSource("test.scm", []byte(original))
	if err != nil {
		t.Fatal(err)
	}
	program, err := analysis.Analyze(t.Context(), source, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	slice := sliced(t, program, program.DefaultTarget(), "output")
	text, _ := slice.Export(t.Context())
	saved, _ := slice.ExportSaved(t.Context())
	for _, export := range []string{text, string(saved)} {
		if got, err := systems.Guile.Run(t.Context(), t.TempDir(), export); got != "(1084 1080 1088)" {
			t.Errorf("%q prints %s, %v", export, got, err)
		}
	}
}

func TestAnImportedFileHasItsOwnEncodingAndSyntax(t *testing.T) {
	files := map[string]string{"part.scm": "(define (F x) \"\x95\x5c\")", "other.scm": "#lang datalog\n)"}
	program := analyse(t, `(load-option 'format) (load "part.scm") (load "other.scm") (f 1)`, analysis.Options{
		ReadFile: func(path string) (*analysis.Source, error) {
			if saved, ok := files[path]; ok {
				return analysis.NewSource(path, []byte(saved))
			}
			return nil, fs.ErrNotExist
		},
	})
	slice := sliced(t, program, program.DefaultTarget(), "all")
	if !slices.ContainsFunc(slice.Notes, func(n analysis.Note) bool { return n.File == 1 && strings.Contains(n.Message, "Shift_JIS") }) {
		t.Errorf("the notes are %v", slice.Notes)
	}
	// It is read as MIT reads it, so F is f, which does not need its operand.
	if at := strings.LastIndex(program.Files()[0].Text(), "1"); !isDimmed(slice, at, at+1) {
		t.Error("the operand is kept")
	}
}

// Each program needs its 1 and not its 2, by way of a library that is found or built in.
func TestLibrariesOfEachSystemAreUnderstood(t *testing.T) {
	files := map[string]string{
		"all.scm":  "(define-module (all))\n(module-use! (module-public-interface (current-module)) (resolve-interface '(part)))",
		"part.scm": "(define-module (part) #:export (left)) (define (left a b) a)",
	}
	read := func(path string) (*analysis.Source, error) {
		if text, ok := files[path]; ok {
			return analysis.TextSource(path, text), nil
		}
		return nil, fs.ErrNotExist
	}
	const threading = "#lang racket\n(require threading)\n"
	for _, c := range []struct{ name, text string }{
		{"a.scm", "(use-modules (all)) (left 1 2)"},
		{"tests/a.scm", "(use-modules (part)) (left 1 2)"},
		{"a.rkt", threading + "(~> 1 (cons 2) car)"},
		{"a.rkt", threading + "(~>> 2 (cons 1) car)"},
		{"a.rkt", threading + "(and~> 1 (list 2 _) cadr)"},
		{"a.rkt", threading + "((λ~> (cons 1) cdr) 2)"},
	} {
		program, err := analysis.Analyze(t.Context(), analysis.TextSource(c.name, c.text), analysis.Options{ReadFile: read})
		if err != nil {
			t.Fatal(err)
		}
		slice := sliced(t, program, program.DefaultTarget(), "all")
		if got := withHoles(c.text, slice); got != strings.Replace(c.text, "2", "□", 1) || len(slice.Notes) > 0 {
			t.Errorf("got %s with %v", got, slice.Notes)
		}
	}
}

func TestARequiredModuleKeepsItsOwnNames(t *testing.T) {
	const text = `#lang htdp/isl+
(require "tail.rkt")
((after 1 (list 1 (lambda (x) (* x 2)))) 3)`
	program := analyse(t, text, analysis.Options{ReadFile: func(path string) (*analysis.Source, error) {
		if path != "tail.rkt" {
			return nil, fs.ErrNotExist
		}
		return analysis.TextSource(path, "#lang racket/base\n(provide after)\n(define (after x l) (cadr (member x l)))"), nil
	}})
	slice := sliced(t, program, program.DefaultTarget(), "all")
	if got := withHoles(text, slice); got != text || len(slice.Notes) > 0 {
		t.Errorf("got %s with %v", got, slice.Notes)
	}
}
