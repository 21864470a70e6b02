;;; pick-test.el --- Picks, directions and completion  -*- lexical-binding: t; -*-

;;; Commentary:

;; What each kind of pick dims, and what a bad one says.

;;; Code:

(require 'harness)

(harness-test pick-dims-what-the-part-does-not-need ("a.scm" harness-pair)
  (harness-go "(step 10")
  (harness-keys "C-c / s car RET")
  (should (equal (harness-dimmed) '("b" "(* b 2)" "20")))
  (should (equal (harness-target) "(step 10 20)"))
  (should (string-match-p "\\`car in program [0-9]+/[0-9]+" (schemeslice-status)))
  (harness-keys "C-c / s cdr RET")
  (should (equal (harness-dimmed) '("a" "(+ a 1)" "10")))
  (harness-keys "C-c / c")
  (should-not (overlays-in (point-min) (point-max)))
  (should (equal (schemeslice-status) ""))
  (should-not (buffer-modified-p)))

(harness-test pick-offers-the-parts-and-their-sizes ("a.scm" harness-pair)
  (harness-go "(step 10")
  (let ((offered (harness-offered "C-c / s")))
    (should (equal (caar offered) "all"))
    (should (assoc "output" offered))
    (harness-slice "(step 10" "car")
    (should (string-suffix-p (concat (cdr (assoc "car" offered)) "\n") (harness-said)))))

(harness-test pick-with-a-prefix-takes-the-default-target ("a.scm" harness-pair)
  (harness-keys "C-u C-c / s car RET")
  (should (equal (harness-target) "(step 10 20)")))

(harness-test pick-after-an-expression-means-it ("a.scm" harness-pair)
  (search-forward "(+ a 1)")
  (harness-keys "C-c / s RET")
  (should (equal (harness-target) "(+ a 1)")))

(harness-test pick-of-the-output-needs-no-target ("a.scm" "; prints\n(display 1)\n(+ 2 3)\n")
  (harness-keys "C-c / s RET")
  (should (equal (harness-dimmed) '("(+ 2 3)"))))

(harness-test pick-that-fails-says-why-and-keeps-the-slice ("a.scm" harness-pair)
  (harness-slice "(step 10" "car")
  (should (string-match-p "no-such%s" (harness-refusal "C-c / s no-such%s RET")))
  (should (equal (harness-dimmed) '("b" "(* b 2)" "20"))))

(harness-test commands-without-a-slice-say-how-to-make-one ("a.scm" harness-pair)
  (dolist (key '("+" "-" "v" "w" "i" "o" "a" "d" "n" "p" "h" "e"))
    (should (equal (harness-refusal (concat "C-c / " key)) "There is no slice here; C-c / / makes one")))
  (should-not schemeslice-fold-mode))

(harness-test next-and-previous-kept-code ("a.scm" harness-pair)
  (harness-slice "(step 10" "cdr")
  (harness-go "(cons")
  (harness-keys "C-c / n")
  (should (looking-at-p (regexp-quote "(* b 2)")))
  (harness-keys "C-u 2 C-c / p")
  (should (bobp))
  (should (string-match-p "above" (harness-refusal "C-c / p"))))

(harness-test prefix-key-can-be-moved ("a.scm" harness-pair)
  (unwind-protect
      (progn
        (customize-set-variable 'schemeslice-keymap-prefix "C-c s")
        (should (eq (key-binding (kbd "C-c s w")) 'schemeslice-why))
        (should-not (key-binding (kbd "C-c /"))))
    (customize-set-variable 'schemeslice-keymap-prefix "C-c /")))

;;; pick-test.el ends here
