;;; install-test.el --- Installing from a git address  -*- lexical-binding: t; -*-

;;; Commentary:

;; The package file is tested with the archive that holds it.

;;; Code:

(require 'harness)

(defun install-test-call (program &rest arguments)
  "Run PROGRAM with ARGUMENTS, which must succeed, and return its output."
  (with-temp-buffer
    (let ((status (apply #'call-process program nil t nil arguments)))
      (ert-info ((buffer-string))
        (should (eql status 0))))
    (buffer-string)))

(defun install-test-emacs (form)
  "Evaluate FORM in a new Emacs whose home is the test's directory."
  (let ((process-environment (cons (concat "HOME=" (expand-file-name ".")) process-environment)))
    (install-test-call (expand-file-name invocation-name invocation-directory) "-Q" "--batch" "--eval"
                       (prin1-to-string `(progn (require 'package) (setq package-archives nil) ,form)))))

(harness-test install-from-a-local-git-url
    ("a.sps" harness-pair ".dir-locals.el" "((nil . ((schemeslice-default-criterion . \"car\"))))")
  (copy-directory harness-package "origin/editors/emacs" nil t t)
  (dolist (command '(("init") ("add" ".") ("-c" "user.name=test" "-c" "user.email=" "commit" "-m" "Test")))
    (apply #'install-test-call "git" "-C" "origin" command))
  (let ((url (concat "file://" (expand-file-name "origin"))))
    ;; These are the manual's two recipes.
    (if (>= emacs-major-version 29)
        (install-test-emacs `(package-vc-install '(schemeslice :url ,url :vc-backend Git :lisp-dir "editors/emacs")))
      (install-test-call "git" "clone" url "clone")
      (install-test-emacs `(package-install-file ,(expand-file-name "clone/editors/emacs")))))
  (let ((process-environment (cons (concat "PATH=" (file-name-directory schemeslice-program)) process-environment)))
    (should (string-match-p "scheme-mode car in program"
                            (install-test-emacs '(progn (package-initialize)
                                                        (find-file "a.sps")
                                                        (schemeslice-slice schemeslice-default-criterion t)
                                                        (message "%s %s" major-mode (schemeslice-status))))))))

;;; install-test.el ends here
