;;; schemeslice-export.el --- A slice as a program that runs  -*- lexical-binding: t; -*-

;;; Commentary:

;; The program is shown in a buffer of its own, from which it can be
;; saved, compared with the original, or put in the original's place.

;;; Code:

(require 'scheme)
(require 'schemeslice-view)

(defvar-local schemeslice--exported nil
  "The document that this program was cut from, and its version then.")

(defvar schemeslice-export-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map "a" #'schemeslice-export-apply)
    (define-key map "d" #'schemeslice-export-diff)
    (define-key map "w" #'write-file)
    map)
  "Keymap of `schemeslice-export-mode'.")

;; It does not derive from `scheme-mode', whose hooks start REPLs and servers.
(define-derived-mode schemeslice-export-mode special-mode "Slice-Export"
  "Major mode for a slice that has been cut out as a program.

\\{schemeslice-export-mode-map}"
  :interactive nil
  (scheme-mode-variables)
  (setq header-line-format
        (substitute-command-keys "\\<schemeslice-export-mode-map>\\[schemeslice-export-apply] applies, \
\\[schemeslice-export-diff] compares, \\[write-file] saves, \\[quit-window] closes")))

;;;###autoload (autoload 'schemeslice-export "schemeslice" nil t)
(defun schemeslice-export ()
  "Show the slice as a runnable program, in another window."
  (interactive)
  (let* ((owner (schemeslice--view-owner (schemeslice--expect-view)))
         (export (with-current-buffer owner (schemeslice--execute "export" nil))))
    (with-current-buffer (get-buffer-create (format "*slice of %s*" (buffer-name owner)))
      (let ((inhibit-read-only t))
        (erase-buffer)
        (insert (plist-get export :text)))
      (schemeslice-export-mode)
      (set-buffer-modified-p nil)
      (goto-char (point-min))
      (setq schemeslice--exported (cons (schemeslice--document owner) (plist-get export :version)))
      (pop-to-buffer (current-buffer)))
    (when-let* ((remark (plist-get export :message)))
      (message "%s" remark))))

(defun schemeslice--exported-buffer ()
  "Return the buffer that this program was cut from."
  (let ((buffer (schemeslice--document-buffer (car schemeslice--exported))))
    (if (buffer-live-p buffer) buffer (user-error "The buffer that this was cut from is gone"))))

(defun schemeslice-export-diff ()
  "Show how this program differs from the buffer that it was cut from."
  (interactive nil schemeslice-export-mode)
  (diff-buffers (schemeslice--exported-buffer) (current-buffer) "-u" t))

(defun schemeslice-export-apply ()
  "Cut the original buffer down to this program, as one undoable change."
  (interactive nil schemeslice-export-mode)
  (let ((program (current-buffer))
        (source (schemeslice--exported-buffer)))
    (unless (schemeslice--current-p (car schemeslice--exported) (cdr schemeslice--exported))
      (user-error "%s has changed since this was exported; export it again" (buffer-name source)))
    (with-current-buffer source
      (barf-if-buffer-read-only)
      (schemeslice--widely
        (when (string-match-p schemeslice--not-unicode (string-to-multibyte (buffer-string)))
          (user-error "%s holds bytes that are not text, which applying would lose" (buffer-name)))
        (undo-boundary)
        ;; Unlike erasing, this leaves markers with the code that remains.
        (replace-buffer-contents program 2)))
    (quit-window t (get-buffer-window program))
    (pop-to-buffer source)
    (message "%s" (substitute-command-keys "Cut the buffer down to its slice; \\[undo] undoes that"))))

(provide 'schemeslice-export)
;;; schemeslice-export.el ends here
