;;; scope-test.el --- Focus mode, scopes, inputs and origins  -*- lexical-binding: t; -*-

;;; Commentary:

;; The scope of one call, and the commands that come with it.

;;; Code:

(require 'harness)

(defun scope-test-scope ()
  "Return the scope that the status names."
  (let ((status (schemeslice-status)))
    (and (string-match " in \\([^ ]+\\) " status) (match-string 1 status))))

(harness-test focus-follows-point-in-one-call-until-pinned ("a.scm" harness-pair)
  (harness-go "(+ a")
  (harness-keys "C-c / /")
  (should (string-prefix-p "focus, all in step " (schemeslice-status)))
  (should (member "(* b 2)" (harness-dimmed)))
  (harness-keys "C-n")
  (harness-soon (harness-target) "(* b 2)")
  (harness-keys "C-c / . C-p")
  (harness-settle)
  (should (equal (harness-target) "(* b 2)"))
  (should (string-prefix-p "pinned" (schemeslice-status)))
  (harness-keys "C-c / .")
  (harness-soon (harness-target) "(+ a 1)")
  (harness-keys "C-c / /")
  (harness-settle)
  (should-not (overlays-in (point-min) (point-max))))

(harness-test focus-stays-put-while-typing-and-in-comments ("a.scm" (concat harness-pair "; the end\n"))
  (harness-go "(+ a")
  (harness-keys "C-c / /")
  (harness-go "the end")
  (harness-settle)
  (should (equal (harness-target) "(+ a 1)"))
  (harness-keys "M->")
  (harness-settle)
  (harness-keys "4 2")
  (harness-settle)
  (should (equal (harness-target) "(+ a 1)")))

(harness-test focus-returns-to-one-call-after-the-top-level ("a.scm" harness-pair)
  (harness-go "(step 10")
  (harness-keys "C-c / /")
  (should (equal (scope-test-scope) "program"))
  (harness-go "(+ a")
  (harness-soon (scope-test-scope) "step"))

(harness-test scope-widens-and-narrows-around-the-same-target ("a.scm" harness-nested)
  (harness-go "(+ (car")
  (harness-keys "C-c / / C-c / . M->")
  (should (equal (scope-test-scope) "inner"))
  (should (string-match-p "innermost" (harness-refusal "C-c / -")))
  (pcase-dolist (`(,key ,scope) '(("+" "outer") ("+" "program") ("-" "outer") ("-" "inner")))
    (harness-keys (concat "C-c / " key))
    (should (equal (scope-test-scope) scope))
    (should (equal (harness-target) "(+ (car x) 1)")))
  (should (string-match-p "whole program" (harness-refusal "C-u C-c / + C-c / +"))))

(harness-test focus-leaves-the-procedure-that-it-was-widened-to ("a.scm" (concat harness-nested harness-pair))
  (harness-go "(+ (car")
  (harness-keys "C-c / / C-c / +")
  (harness-go "(car x")
  (harness-soon (harness-target) "(car x)")
  (should (equal (scope-test-scope) "outer"))
  (harness-go "(+ a")
  (harness-soon (scope-test-scope) "step"))

(harness-test scopes-are-offered-with-their-sizes ("a.scm" harness-nested)
  (harness-slice "(+ (car" "all")
  (let ((offered (harness-offered "C-c / v")))
    (should (equal (mapcar #'car offered) '("one call of inner" "one call of outer" "the program")))
    (should (equal (scope-test-scope) "inner"))
    (should (string-match-p (cdar offered) (harness-said)))))

(harness-test inputs-are-marked-and-listed ("a.scm" harness-nested)
  (harness-go "(+ (car")
  (harness-keys "C-c / / C-c / i")
  (should (equal (harness-marked 'schemeslice-input) '("x")))
  (should (string-match-p "^  a\\.scm:2 .*the car" (harness-listed)))
  (harness-keys "M-g n")
  (harness-settle)
  (should (looking-at-p "x y"))
  (should (equal (harness-target) "(+ (car x) 1)")))

(harness-test origins-leave-out-tests ("a.scm" "(define flag (read))\n(define n 41)\n(if flag n 0)\n")
  (harness-slice "(if" "all")
  (should-not (harness-dimmed))
  (let ((origins (string-join (harness-marked 'schemeslice-origin) " ")))
    (should (string-match-p "41" origins))
    (should-not (string-match-p "read" origins)))
  (harness-keys "C-c / o")
  (should (string-match-p "^  a\\.scm:2 .*41" (harness-listed))))

(harness-test forward-dims-what-is-not-affected ("a.scm" harness-pair)
  (harness-go "20")
  (harness-keys "C-c / f")
  (should (member "(+ a 1)" (harness-dimmed)))
  (should-not (member "(* b 2)" (harness-dimmed)))
  (should (string-prefix-p "forward in program" (schemeslice-status))))

(harness-test both-ways-tells-the-two-apart
    ("a.scm" "(define a 1)\n(define b (+ a 2))\n(define c (* b 3))\n(define d 4)\n")
  (harness-go "(+ a")
  (harness-keys "C-c / b")
  (should (equal (harness-dimmed) '("3" "(define d 4)")))
  (let ((affected (string-join (harness-marked 'schemeslice-affected) " ")))
    (should (string-match-p "\\* b" affected))
    (should-not (string-match-p "1" affected))))

(harness-test why-in-focus-mode-pins-first-and-gives-reasons ("a.scm" "(define (f a b)\n  (if (odd? a) (- b) 0))\n")
  (harness-go "(- b")
  (harness-keys "C-c / / C-c / w")
  (harness-go "(odd?")
  (harness-settle)
  (harness-keys "C-c / w")
  (should (string-match-p "(odd\\? a) decides" (harness-listed))))

(harness-test notes-come-with-their-remedies ("a.scm" "(import (no such library))\n(frob 2)\n")
  (harness-slice "(frob" "all")
  (harness-keys "C-c / a")
  (let ((remedy (seq-some (lambda (note) (plist-get note :remedy))
                          (plist-get (schemeslice--view-slice schemeslice--view) :notes))))
    (should (string-search remedy (harness-listed)))))

(harness-test status-names-the-dialect-that-is-found-or-set ("a.rkt" (concat "#lang racket\n" harness-pair)
                                                             "b.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (should (string-match-p ", racket" (schemeslice-status)))
  (harness-visit "b.scm")
  (setq-local schemeslice-dialect "guile")
  (harness-slice "(step 10" "car")
  (should (harness-wait (lambda () (string-match-p ", guile" (schemeslice-status))))))

(harness-test slice-that-dims-nothing-offers-the-narrower-scope
    ("a.scm" "(define (f a b) (if (odd? a) (f (- b) (+ a 1)) (f b a)))\n(f 1 2)\n")
  (harness-slice "(- b" "all")
  (should (string-match-p "(C-c / -)" (harness-said))))

(harness-test export-of-one-call-says-that-it-is-of-the-program ("a.scm" harness-pair)
  (harness-go "(+ a")
  (harness-keys "C-c / / C-c / e")
  (should (string-match-p "(step 10" (buffer-string)))
  (should (string-match-p "program[^\n]*\n\\'" (harness-said))))

(harness-test one-command-finds-something-to-show
    ("a.scm" (concat "; (a licence)\n(import (scheme base))\n" harness-pair))
  (schemeslice-mode -1)
  (harness-keys "M-x schemeslice RET")
  (should (equal (scope-test-scope) "step"))
  (should (harness-dimmed))
  (should (= (mark) (point-min)))
  (should (string-match-p "C-c / \\? all keys" (harness-said))))

;;; scope-test.el ends here
