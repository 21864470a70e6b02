package syntax

import (
	"fmt"
	"strings"
	"testing"
)

// show prints data so that kinds and values can be told apart.
func show(data ...*Datum) string {
	var parts []string
	for _, d := range data {
		items := show(d.Items...)
		if d.Tail != nil {
			items += " . " + show(d.Tail)
		}
		parts = append(parts, map[Kind]string{
			List: "(" + items + ")", Vector: "#(" + items + ")", Bytevector: "#u8(" + items + ")",
			Symbol: d.Text, Keyword: ":" + d.Text, String: fmt.Sprintf("%q", d.Text), Char: fmt.Sprintf("c%q", d.Text),
			Number: "n" + d.Text, Boolean: d.Text, Special: "<" + d.Text + ">", Structure: d.Text + "(" + items + ")", Shared: "@" + d.Text, Broken: "!{" + items + "}",
		}[d.Kind])
	}
	return strings.Join(parts, " ")
}

func TestWellFormedText(t *testing.T) {
	for text, want := range map[string]string{
		"":                                            "",
		"\uFEFF(a [b] . c)\f\x1a":                     "(a (b) . c)",
		"a\u00a0b λ→ a'b {c}":                         "a b λ→ a'b {c}",
		"'a `(b ,c ,@d . ,e)":                         "(quote a) (quasiquote (b (unquote c) (unquote-splicing d) . (unquote e)))",
		"#'a #`b #,c #,@d":                            "(syntax a) (quasisyntax b) (unsyntax c) (unsyntax-splicing d)",
		`#\( #\\ #\; #\" #\space #\x41 #\x`:           `c"(" c"\\" c";" c"\"" c" " c"A" c"x"`,
		`(#\)#\λ #\  #\NewLine #\|)`:                  `(c")" c"λ" c" " c"\n" c"|")`,
		`"a\x41;\n\"\\" "b\  ` + "\r\n  c\"":          `"aA\n\"\\" "bc"`,
		`|a(b| |c\|\x41;| a|B c|d || |1|`:             "a(b c|A aB cd  1",
		"(| a)\n(a|b) (c|d)":                          "(| a) (a|b) (c|d)",
		"#{a b}# #:key #%app":                         "a b :key #%app",
		"#t #F #true #false #nil #!eof":               "#t #f #t #f <#nil> <#!eof>",
		"1 -2. .5 1/2 -1e3 +inf.0 +i 1-2i":            "n1 n-2. n.5 n1/2 n-1e3 n+inf.0 n+i n1-2i",
		"#xFF #e1.5 #x#e-a/b 1@2":                     "n#xFF n#e1.5 n#x#e-a/b n1@2",
		"+ - ... 1+ -> -1+ .a -in 1/":                 "+ - ... 1+ -> -1+ .a -in 1/",
		"#(a) #u8(1) #vu8(2) #f32(1.)":                "#(a) #u8(n1) #u8(n2) #u8(n1.)",
		"#2((a) (b)) #1u8@1(1) #*101":                 "#2((a) (b)) #1u8@1(n1) <#*101>",
		"#0=(a . #0#)":                                "(a . @#0#)",
		"#; #; a b c (d #;#;e f) '#;g h":              "c (d) (quote h)",
		"(a . #;b c #;d) #;#rx\"e\"":                  "(a . c)",
		"#| a #| ) |# ( |# b ; c\rd":                  "b d",
		"#!/bin/sh\n(a \"!#\")":                       `(a "!#")`,
		"#!/bin/guile \\\n-s\n!#\na #! b !#":          "a",
		"#!r6rs A #!fold-case B |C| #!no-fold-case D": "A b C D",
		"#lang racket\n{a}":                           "(a)",
		"(a\n(b)\n\"\n(c \")":                         `(a (b) "\n(c ")`,
	} {
		file := Read(text, Options{})
		if got := show(file.Forms...); got != want || len(file.Errors) > 0 {
			t.Errorf("%q\n got %s %v\nwant %s", text, got, file.Errors, want)
		}
	}
}

const (
	racket = "#lang racket\n"
	atExp  = "#lang at-exp racket\n"
)

// What a system's own text reads as was checked against its reader.
var systemTexts = map[string]string{
	racket + `#rx"(" #px#"\\d" #"a" #&(b) #hash[(k . 1)] #s(p 1) #2(a) #[a] #fl(1.)`:             `<#rx"("> <#px#"\\d"> #u8() #&((b)) #hash((k . n1)) #s(p n1) #2(a) #(a) #u8(n1.)`,
	racket + "(1 . < . 2) (a b . -> . c d)":                                                      "(< n1 n2) (-> a b c d)",
	racket + "(a,b c'd) e\\ f |g\\| \\1 \\.":                                                     `(a (unquote b) c (quote d)) e f g\ 1 .`,
	racket + `#\a#\b #\101 #\u3bb #\' #\1x`:                                                      `c"a" c"b" c"A" c"λ" c"'" c"1" x`,
	racket + "#ci(A #csB) C 1t0 +inf.f":                                                          "(a B) C n1t0 n+inf.f",
	racket + "(a #<<E\n) \"\n(b\nE\nc)":                                                          `(a ") \"\n(b" c)`,
	racket + "#! a \\\n b\nc @d":                                                                 "c @d",
	racket + "#reader scribble/reader @a{b} @c":                                                  `(a "b") @c`,
	atExp + "@a[b]{c @d e} @f @(g) @{h}":                                                         `(a b "c " d " e") f (g) ("h")`,
	atExp + "@a{b{c}(\";@|d|e @f{g}@\"}\"}":                                                      `(a "b{c}(\";" d "e " (f "g") "}")`,
	atExp + "@a{\n  b  \n\n    c@;no\n  d\n}":                                                    `(a "b" "\n" "\n" "  " "cd")`,
	atExp + "@a|<{}@b |<@c}>| @;{x} @'d{e}":                                                      `(a "}@b " c) (quote (d "e"))`,
	"#lang scribble/base\nText (\" @a{b} ; @(c)":                                                 `(a "b") (c)`,
	"#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a) (read-case-sensitive #f))\nB": "b",
	"#!curly-infix {a + b + c} {a} {- a} {a * b + c} f(x)":                                       "(+ a b c) a (- a) ($nfx$ a * b + c) f (x)",
	"#!curly-infix {f(x) + g{a - 1}(y)} {v[1]}":                                                  "(+ (f x) ((g (- a n1)) y)) ($bracket-apply$ v n1)",
	"(a #<#E\r\nb #{c}###(d)\r\nE\r\n)":                                                          `(a (##string-interpolate "b " c "#" (d)))`,
	`#> f("; <# ##car #3%cdr #{p a1} #36rZ a\x20;b`:                                              `<#> f("; <#> ##car #%cdr #{p a1} n#36rZ a b`,
	"(import chicken) a: #$b #${0f} {c}":                                                         "(import chicken) :a (location b) #u8() (c)",
	"(use-modules (a)) #~(a #$b #$@c) #!not read!# d: e'":                                        "(use-modules (a)) (gexp (a (ungexp b) (ungexp-splicing c))) d: e'",
	"(import chicken) #+unix (a)":                                                                "(import chicken) (cond-expand (unix (a)) (else))",
	`(load-option 'a) (#\c-] #\M-\" #\c--)`:                                                      `(load-option (quote a)) (c"c-]" c"M-\\\"" c"c--")`,
	"(declare (usual-integrations)) A |B|":                                                       "(declare (usual-integrations)) a B",
}

func TestEachSystemsSyntax(t *testing.T) {
	for text, want := range systemTexts {
		file := Read(text, Options{})
		if got := show(file.Forms...); got != want || len(file.Errors) > 0 {
			t.Errorf("%q\n got %s %v\nwant %s", text, got, file.Errors, want)
		}
	}
}

func TestSpans(t *testing.T) {
	const text = "#lang sicp\n ('λ #1=[b] \"c\")"
	file := Read(text, Options{})
	form := file.Forms[0]
	var got []string
	for _, d := range append([]*Datum{form, form.Items[0].Items[0]}, form.Items...) {
		got = append(got, text[d.Start:d.End])
	}
	if want := `('λ #1=[b] "c")|'|'λ|#1=[b]|"c"`; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestUpperCaseCode(t *testing.T) {
	for text, want := range map[string]string{
		"(DEFINE (F X) X) (f 1)":              "true (define (f x) x) (f n1)",
		"(Define A 1) (define B A)":           "true (define a n1) (define b a)",
		"(LET ((A 1)) A)":                     "true (let ((a n1)) a)",
		"(define A 1) (F A)":                  "false (define A n1) (F A)",
		"#!no-fold-case (DEFINE A 1)":         "false (DEFINE A n1)",
		"(define-syntax Define m) (Define A)": "false (define-syntax Define m) (Define A)",
	} {
		file := Read(text, Options{})
		if got := fmt.Sprint(file.Folded, " ", show(file.Forms...)); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	text := strings.Repeat(`; Counts lines.
(define (count-text text lines)
  (cond ((null? text) (list 'lines lines "so far"))
        ((char=? (car text) #\newline) (count-text (cdr text) (+ lines 1)))
        (else (count-text (cdr text) lines))))
`, 4000)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		Read(text, Options{})
	}
}
