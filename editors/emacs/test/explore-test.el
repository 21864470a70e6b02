;;; explore-test.el --- Why, notes, folding and export  -*- lexical-binding: t; -*-

;;; Commentary:

;; The commands that work on a slice once it is there.

;;; Code:

(require 'harness)

(harness-test why-is-walked-by-next-error-even-after-an-edit ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-go "a 1")
  (harness-keys "C-c / w")
  (should (get-buffer-window "*schemeslice*"))
  (should (string-match-p "^  a\\.scm:4 +(step 10 20)" (harness-listed)))
  (harness-keys "M-< RET M-g n")
  (should (looking-at-p "(step 10 20)"))
  (should (equal (harness-marked 'schemeslice-step) '("(step 10 20)")))
  (should (equal (harness-refusal "M-g p") "This is the first in the list"))
  (should (equal (cadr (should-error (dotimes (_ 9) (harness-keys "M-g n")))) "This is the last in the list"))
  (should (looking-at-p "a 1"))
  (harness-keys "C-n")
  (should-not (harness-marked 'schemeslice-step))
  (harness-keys "C-x o p")
  (with-current-buffer "a.scm"
    (should (harness-marked 'schemeslice-step)))
  (harness-keys "q")
  (should-not (harness-marked 'schemeslice-step)))

(harness-test eldoc-says-what-is-needed-on-one-line ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-go "(cons")
  (let (said)
    (run-hook-with-args-until-success 'eldoc-documentation-functions (lambda (text) (setq said text)))
    (should (string-match-p "\\`.*the car.*\\'" (harness-wait (lambda () said))))))

(harness-test why-crosses-into-a-file-that-is-not-open
    ("a.scm" "(define k 7)\n(load \"lib.scm\")\n(cons (more) 8)\n" "lib.scm" "(define (more)\n  (+ k 1))\n")
  (harness-slice "(cons" "car")
  (harness-go "7")
  (harness-keys "C-c / w C-x o")
  (harness-go "lib.scm:")
  (harness-keys "RET")
  (should (equal (buffer-name) "lib.scm"))
  (should (harness-marked 'schemeslice-step)))

(harness-test why-of-dimmed-code-is-refused ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-go "20")
  (should (harness-refusal "C-c / w"))
  (should-not (get-buffer "*schemeslice*")))

(harness-test notes-are-counted-and-listed ("a.scm" "(cons 1\n (frob%s 2))\n")
  (harness-slice "(cons" "all")
  (should (string-match-p "1 note" (schemeslice-status)))
  (harness-keys "C-c / a M-g n")
  (should (string-match-p "^  a\\.scm:2 .*frob%s" (harness-listed)))
  (should (= (line-number-at-pos) 2)))

(defun explore-test-shown ()
  "Return the buffer's text as its folds leave it."
  (cl-loop with at = (point-min) while (< at (point-max))
           for next = (next-single-char-property-change at 'display)
           concat (or (get-char-property at 'display) (buffer-substring at next))
           do (setq at next)))

(harness-test folds-follow-the-slice-and-end-with-it
    ("a.scm" "(define (f) 1)\n; g\n(define (g)\n  2)\n\n(define (h) 3)\n(list (f)\n      (g)\n      (h))\n")
  (harness-slice "(list" "car")
  (harness-keys "C-c / h")
  (should (equal (explore-test-shown)
                 "(define (f) 1)\n; g\n... 4 dimmed lines\n(list (f)\n      ... 2 dimmed lines\n"))
  (harness-slice "(list" "cdr")
  (should (string-prefix-p "... 1 dimmed line\n; g\n(define (g)" (explore-test-shown)))
  (should (string-match-p "^(list (f)$" (explore-test-shown)))
  (harness-keys "C-c / c")
  (should-not schemeslice-fold-mode)
  (should (equal (explore-test-shown) (buffer-string))))

(harness-test export-is-applied-and-undone ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-keys "C-c / e")
  (let ((program (buffer-string)))
    (should (string-match-p "(\\+ a 1)" program))
    (should-not (string-match-p "(\\* b 2)" program))
    (harness-keys "d")
    (with-current-buffer "*Diff*"
      (should (string-match-p "^-.*(\\* b 2)" (buffer-string))))
    (harness-keys "a")
    (should (equal (buffer-name) "a.scm"))
    (should (equal (buffer-string) program)))
  (harness-keys "C-/")
  (should (equal (buffer-string) harness-pair)))

(harness-test export-of-an-older-text-is-not-applied ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (harness-keys "C-c / e")
  (with-current-buffer "a.scm"
    (insert "(precious) "))
  (should (string-match-p "has changed" (harness-refusal "a"))))

(harness-test export-never-loses-raw-bytes ("a.scm" ";; -*- coding: utf-8 -*-\n(cons \"\377\" 2)\n")
  (harness-slice "(cons" "car")
  (should (string-match-p "would lose" (harness-refusal "C-c / e a"))))

;;; explore-test.el ends here
