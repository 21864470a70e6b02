;;; harness.el --- Drive schemeslice as a user does  -*- lexical-binding: t; -*-

;;; Commentary:

;; The tests type keys into a window, and read the overlays that result.
;; The environment variable SCHEMESLICE names the server.

;;; Code:

(require 'ert)
(require 'schemeslice)

(setq schemeslice-program (getenv "SCHEMESLICE"))

(defconst harness-package
  (expand-file-name "../" (file-name-directory (or load-file-name buffer-file-name default-directory)))
  "The directory of the package under test.")

(defconst harness-pair "\
(define (step a b)
  (cons (+ a 1)
        (* b 2)))
(step 10 20)
"
  "A program whose value has two independent parts.")

(defconst harness-nested "\
(define (outer p q)
  (define (inner x y)
    (display y)
    (+ (car x) 1))
  (list (inner p 5) q))
(outer (cons 1 2) 3)
"
  "A program with three scopes.")

(defun harness-write (name text)
  "Make the file NAME hold TEXT."
  (make-directory (file-name-directory (expand-file-name name)) t)
  (let ((coding-system-for-write (if (multibyte-string-p text) 'utf-8-unix 'no-conversion)))
    (write-region text nil name nil 'silent)))

(defun harness-visit (name)
  "Show the file NAME in the selected window, with font-lock and the mode on."
  (switch-to-buffer (find-file-noselect name))
  (let ((noninteractive nil))
    (font-lock-mode 1))
  (schemeslice-mode 1))

(defun harness-run (files body)
  "Write FILES, a list of names and texts, visit the first, and call BODY."
  (let ((directory (file-name-as-directory (make-temp-file "schemeslice" t)))
        (buffers (buffer-list))
        (create-lockfiles nil)
        (inhibit-message t))
    (unwind-protect
        (progn
          (cl-loop for (name text) on files by #'cddr
                   do (harness-write (expand-file-name name directory) text))
          (harness-visit (expand-file-name (car files) directory))
          (funcall body))
      (schemeslice-shutdown)
      (delete-other-windows)
      (dolist (buffer (seq-difference (buffer-list) buffers))
        (when (buffer-live-p buffer)
          (with-current-buffer buffer (set-buffer-modified-p nil))
          (let ((kill-buffer-query-functions nil))
            (kill-buffer buffer))))
      (delete-directory directory t))))

(defmacro harness-test (name files &rest body)
  "Define the test NAME, in which BODY works on FILES as for `harness-run'."
  (declare (indent 2))
  `(ert-deftest ,name () (harness-run (list ,@files) (lambda () ,@body))))

(defun harness-keys (keys)
  "Type KEYS, written as for `kbd'."
  (execute-kbd-macro (kbd keys))
  (set-buffer (window-buffer)))

(defun harness-go (text)
  "Move point to the start of the first TEXT, as a command would."
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0))
  (run-hooks 'post-command-hook))

(defun harness-wait (predicate)
  "Let timers and the server run until PREDICATE is true, and return its value."
  (let ((deadline (+ (float-time) 20)))
    (while (and (not (funcall predicate)) (< (float-time) deadline))
      (accept-process-output nil 0.01))
    (funcall predicate)))

(defmacro harness-soon (form expected)
  "Assert that FORM comes to equal EXPECTED."
  `(progn (harness-wait (lambda () (equal ,form ,expected)))
          (should (equal ,form ,expected))))

(defun harness-settle ()
  "Wait until focus mode has had its turn, and the server has answered."
  (harness-wait (lambda () (not (memq schemeslice--focus-timer timer-list))))
  (dotimes (_ 3)
    (schemeslice--execute "criteria" nil)))

(defun harness-marked (face)
  "Return the texts that have an overlay with FACE, in order."
  (save-restriction
    (widen)
    (mapcar (lambda (overlay) (buffer-substring-no-properties (overlay-start overlay) (overlay-end overlay)))
            (seq-sort-by #'overlay-start #'<
                         (seq-filter (lambda (overlay)
                                       (and (memq face (flatten-list (overlay-get overlay 'face)))
                                            (not (eq (overlay-get overlay 'schemeslice) 'shade))))
                                     (overlays-in (point-min) (point-max)))))))

(defun harness-dimmed ()
  "Return the texts that are dimmed."
  (harness-marked 'schemeslice-dimmed))

(defun harness-target ()
  "Return the text of the target."
  (car (harness-marked 'schemeslice-target)))

(defun harness-said ()
  "Return the last line or two of the message log."
  (with-current-buffer (messages-buffer)
    (buffer-substring (save-excursion (goto-char (point-max)) (line-beginning-position -1)) (point-max))))

(defun harness-listed ()
  "Return the text of the list of places."
  (with-current-buffer "*schemeslice*"
    (buffer-substring-no-properties (point-min) (point-max))))

(defun harness-refusal (keys)
  "Type KEYS, and return the message of the `user-error' that must follow."
  (cadr (should-error (harness-keys keys) :type 'user-error)))

(defun harness-offered (keys)
  "Type KEYS up to a prompt, and return its completions with their remarks."
  (let* (offered
         (completing-read-function
          (lambda (_prompt table &rest _)
            (let ((remark (completion-metadata-get (completion-metadata "" table nil) 'annotation-function)))
              (setq offered (mapcar (lambda (name) (cons name (string-trim (funcall remark name))))
                                    (all-completions "" table)))
              (caar offered)))))
    (harness-keys keys)
    offered))

(defun harness-slice (at criterion)
  "Slice the expression that begins with AT on CRITERION, by the keys."
  (harness-go at)
  (let ((completing-read-function (lambda (&rest _) criterion)))
    (harness-keys "C-c / s")))

(provide 'harness)
;;; harness.el ends here
