;;; edit-test.el --- The slice among edits, files and buffers  -*- lexical-binding: t; -*-

;;; Commentary:

;; Needed code must never stay dimmed, however the text changes.

;;; Code:

(require 'harness)

(harness-test edit-that-needs-dimmed-code-lights-it ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-go "1)")
  (harness-keys "b SPC")
  (harness-soon (harness-dimmed) '("(* b 2)"))
  (harness-keys "C-/")
  (harness-soon (harness-dimmed) '("b" "(* b 2)" "20")))

(harness-test edit-inside-a-dimmed-string-leaves-no-shade-behind ("a.scm" "(cons 1 \"a\nb\nc\nd\")\n")
  (harness-slice "(cons" "car")
  (jit-lock-fontify-now)
  (harness-go "b")
  (harness-keys "x")
  (jit-lock-fontify-now)
  (should (schemeslice--overlays-in 'shade (point) (1+ (point))))
  (harness-keys "C-c / c")
  (should-not (overlays-in (point-min) (point-max))))

(harness-test edit-behind-the-hooks-is-noticed ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-go "1)")
  (let ((inhibit-modification-hooks t))
    (insert "b "))
  (harness-keys "C-f")
  (harness-soon (harness-dimmed) '("(* b 2)")))

(harness-test edit-in-an-indirect-buffer-is-noticed ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (let ((base (current-buffer)))
    (switch-to-buffer (clone-indirect-buffer nil nil))
    (should-not (harness-dimmed))
    (harness-go "1)")
    (harness-keys "b SPC")
    (set-buffer base)
    (harness-soon (harness-dimmed) '("(* b 2)"))))

(harness-test syntax-error-shows-in-the-status ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (goto-char (point-max))
  (harness-keys "(")
  (should (harness-wait (lambda () (string-match-p "1 error" (schemeslice-status)))))
  (harness-keys "DEL")
  (should (harness-wait (lambda () (not (string-match-p "1 error" (schemeslice-status)))))))

(ert-deftest positions-hold-in-any-text ()
  (dolist (text (list "(cons \"\U0001F600λ\" (list \"\U0001F600\" 1))"
                      "\ufeff(cons \"λ\" (list 1))"
                      "\r\n(cons 0\r\n\t(list 1))\r\n"
                      ";a\n;b\r\n;c\r(cons 0\r(list 1))\n"
                      "(cons \"\351\" (list 1))"
                      ";; -*- coding: utf-8 -*-\n(cons \"\377\303\251\" (list 1))"))
    (harness-run (list "a é%20#.scm" text)
                 (lambda ()
                   (harness-slice "(cons" "car")
                   (should (string-match-p "\\`(list .*1)\\'" (car (harness-dimmed))))
                   (harness-slice "1)" "all")
                   (should (equal (harness-target) "1"))))))

(harness-test random-edits-keep-the-server-in-step ("a.scm" "#||#(cons 1 2)")
  (random "edits")
  (schemeslice-slice "car" t)
  (dotimes (_ 200)
    (dotimes (_ (1+ (random 3)))
      (let ((end (- (point-max) (length "|#(cons 1 2)"))))
        (goto-char (+ 3 (random (- end 2))))
        (delete-char (min (random 3) (- end (point))))
        (insert (seq-random-elt '("" "a" "A" "\r" "\n" "\r\n" "\U0001F600" "é" "\377")))))
    (schemeslice-slice "car" t)
    (should (equal (harness-target) "(cons 1 2)"))
    (should (equal (harness-dimmed) '("2")))))

(harness-test narrowing-hides-nothing-from-the-slice ("a.scm" harness-pair)
  (harness-go "(step 10")
  (narrow-to-region (point) (point-max))
  (harness-slice "(step 10" "car")
  (should (equal (harness-dimmed) '("b" "(* b 2)" "20")))
  (should (buffer-narrowed-p)))

(harness-test buffer-without-a-file-slices ("a.scm" "")
  (switch-to-buffer (generate-new-buffer "*100% scratch*"))
  (scheme-mode)
  (insert harness-pair)
  (schemeslice-slice "car" t)
  (should schemeslice-mode)
  (should (equal (harness-dimmed) '("b" "(* b 2)" "20"))))

(harness-test buffer-slices-after-a-revert-or-a-new-name ("a.scm" harness-pair)
  (dolist (upheaval (list (lambda () (revert-buffer t t)) (lambda () (write-file "b.scm")) #'scheme-mode))
    (schemeslice-slice "car" t)
    (funcall upheaval)
    (schemeslice-slice "cdr" t)
    (should (equal (harness-dimmed) '("a" "(+ a 1)" "10")))))

(defconst edit-test-library "(define (two) (cons 1 2))\n"
  "A file that the programs below load.")

(harness-test slice-reaches-an-imported-file ("a.scm" "(load \"lib é.scm\")\n(two)\n" "lib é.scm" edit-test-library)
  (harness-slice "(two)" "car")
  (find-file "lib é.scm")
  (harness-soon (harness-dimmed) '("2"))
  (should (string-match-p "from a\\.scm" (schemeslice-status)))
  (harness-go "1 2")
  (harness-keys "3 SPC C-k 4))")
  (harness-soon (harness-dimmed) '("4"))
  (harness-keys "C-c / c")
  (should-not (harness-dimmed))
  (with-current-buffer "a.scm"
    (should-not (harness-target))))

(harness-test unsaved-import-counts-and-killing-the-owner-clears-it
    ("a.scm" "(load \"lib.scm\")\n(two)\n" "lib.scm" edit-test-library)
  (with-current-buffer (find-file-noselect "lib.scm")
    (insert "(define unused 0)\n"))
  (harness-slice "(two)" "cdr")
  (set-buffer "lib.scm")
  (harness-soon (harness-dimmed) '("(define unused 0)" "1"))
  (kill-buffer "a.scm")
  (should-not (harness-dimmed)))

(harness-test directory-locals-set-the-load-path
    ("a.scm" "(import (scheme base) (two))\n(two)\n"
     ".dir-locals.el" "((nil . ((schemeslice-load-path . (\"lib\")))))"
     "lib/two.sld" "(define-library (two) (export two) (import (scheme base)) (begin (define (two) (cons 1 2))))")
  (harness-slice "(two)\n" "car")
  (find-file "lib/two.sld")
  (harness-soon (harness-dimmed) '("2")))

(harness-test server-that-dies-leaves-nothing-dimmed-and-comes-back ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (kill-process (get-process "schemeslice"))
  (harness-soon (harness-dimmed) nil)
  (should (string-match-p "server has ended" (harness-said)))
  (harness-slice "(step 10" "cdr")
  (should (equal (harness-dimmed) '("a" "(+ a 1)" "10"))))

(harness-test server-that-is-missing-or-wrong-is-named ("a.scm" harness-pair)
  (let ((schemeslice-program "/no/such/file"))
    (should (string-match-p "/no/such/file" (harness-refusal "C-c / /"))))
  (let ((schemeslice-program "false"))
    (should (string-match-p "false did not start" (harness-refusal "C-c / /"))))
  (should-not schemeslice-focus-mode))

(ert-deftest scheme-file-names-are-known ()
  (dolist (name '("a.sld" "a.sls" "a.sps" "a.rkt"))
    (harness-run (list name "") (lambda () (should (eq major-mode 'scheme-mode))))))

;;; edit-test.el ends here
