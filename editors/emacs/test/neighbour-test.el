;;; neighbour-test.el --- Life beside other packages  -*- lexical-binding: t; -*-

;;; Commentary:

;; These use Debian's packages of paredit, Geiser and eglot.

;;; Code:

(require 'harness)

(defun neighbour-test-require (feature)
  "Load FEATURE from the packages that Debian has installed."
  (let ((load-path (append load-path (file-expand-wildcards "/usr/share/emacs/site-lisp/elpa/*")))
        ;; Geiser would start in the buffers of every later test.
        (scheme-mode-hook nil))
    (require feature)))

(declare-function paredit-mode "ext:paredit")
(declare-function geiser-mode "ext:geiser-mode")
(declare-function eglot "ext:eglot")
(declare-function eglot-current-server "ext:eglot")
(declare-function eglot-shutdown "ext:eglot")
(defvar eglot-server-programs)

(harness-test neighbour-paredit-edits-move-the-slice ("a.scm" "(define b 2)\n(list (+ 1) b 3)\n")
  (neighbour-test-require 'paredit)
  (paredit-mode 1)
  (harness-slice "(+ 1" "all")
  (should (string-prefix-p "(define b 2)" (car (harness-dimmed))))
  (harness-keys "C-f C-)")
  (harness-soon (harness-target) "(+ 1 b)")
  (should-not (string-match-p "define" (string-join (harness-dimmed)))))

(harness-test neighbour-geiser-keeps-its-keys ("a.scm" harness-pair)
  (neighbour-test-require 'geiser-mode)
  (geiser-mode 1)
  (harness-slice "(step 10" "car")
  (should (equal (harness-dimmed) '("b" "(* b 2)" "20")))
  (should (eq (key-binding (kbd "C-x C-e")) 'geiser-eval-last-sexp))
  (schemeslice-mode -1)
  (should-not (key-binding (kbd "C-c /"))))

(harness-test neighbour-eglot-keeps-its-server ("a.scm" harness-pair)
  (neighbour-test-require 'eglot)
  ;; Any server will do as the other one.
  (let ((eglot-server-programs `((scheme-mode ,schemeslice-program "serve"))))
    (call-interactively #'eglot))
  (let ((other (harness-wait #'eglot-current-server)))
    (unwind-protect
        (progn
          (harness-slice "(step 10" "car")
          (harness-go "1)")
          (harness-keys "b SPC")
          (harness-soon (harness-dimmed) '("(* b 2)"))
          (schemeslice-shutdown)
          (should (eq (eglot-current-server) other))
          (should (jsonrpc-running-p other)))
      (eglot-shutdown other))))

;;; neighbour-test.el ends here
