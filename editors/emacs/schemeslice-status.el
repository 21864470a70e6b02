;;; schemeslice-status.el --- The status of a slice  -*- lexical-binding: t; -*-

;;; Commentary:

;; The mode line has the short form, and the echo area the sentence.

;;; Code:

(require 'subr-x)
(require 'schemeslice-focus)
(require 'schemeslice-view)
(require 'schemeslice-words)

(defun schemeslice--plain (text)
  "Return TEXT quoted for the mode line."
  (string-replace "%" "%%" text))

(defun schemeslice--status-words ()
  "Return the parts of the buffer's status."
  (let* ((document (schemeslice--document))
         (slice (and schemeslice--view (schemeslice--view-slice schemeslice--view)))
         (counts (or (plist-get slice :procedure) slice))
         (notes (schemeslice--note-count slice)))
    (delq nil
          (list
           (and schemeslice-focus-mode (if schemeslice--pinned "pinned" "focus"))
           (and slice
                (format "%s in %s %d/%d"
                        (pcase (plist-get slice :direction)
                          ("forward" "forward")
                          ("both" (concat (plist-get slice :criterion) " both ways"))
                          (_ (plist-get slice :criterion)))
                        (schemeslice--shorten (or (plist-get counts :name) "program") 20)
                        (plist-get counts :kept) (plist-get counts :expressions)))
           (and slice (not (eq (schemeslice--view-owner schemeslice--view) (current-buffer)))
                (format "from %s" (buffer-name (schemeslice--view-owner schemeslice--view))))
           (plist-get (plist-get slice :dialect) :name)
           (and (> notes 0) (schemeslice--count notes "note"))
           (when-let* ((errors (and document (schemeslice--document-errors document))))
             (schemeslice--count (length errors) "error"))
           (and document (schemeslice--document-analysing document) "analysing")))))

(defun schemeslice-status ()
  "Return the buffer's status for a mode line of your own, or an empty string.
It reads like \"focus, car in count 24/31, r7rs, 1 note\"."
  (string-join (schemeslice--status-words) ", "))

(defun schemeslice--lighter ()
  "Return the text of `schemeslice-mode' in the mode line."
  (let ((status (schemeslice-status)))
    (if (string-empty-p status)
        " Slice"
      (format " Slice[%s]" (schemeslice--plain status)))))

;;;###autoload (autoload 'schemeslice-describe "schemeslice" nil t)
(defun schemeslice-describe ()
  "Say what the slice is of, how much is kept, and which dialect was read."
  (interactive)
  (let* ((slice (schemeslice--view-slice (schemeslice--expect-view)))
         (dialect (plist-get slice :dialect)))
    (message "%s%s" (schemeslice--report slice)
             (if dialect
                 (format "\nRead as %s: %s" (plist-get dialect :name) (plist-get dialect :reason))
               ""))))

(defun schemeslice--hover-line (hover)
  "Return the first paragraph of the server's HOVER, on one line."
  (let ((text (plist-get (plist-get hover :contents) :value)))
    (replace-regexp-in-string "\\.?\n" ".  " (car (split-string text "\n\n")))))

(defun schemeslice--eldoc (callback &rest _)
  "Give ElDoc's CALLBACK what the slice needs of the expression at point.
While the slice follows point, give the slice's own summary."
  (cond
   ((not schemeslice--view) nil)
   ((schemeslice--following-p) (schemeslice--summary (schemeslice--view-slice schemeslice--view)))
   (t (schemeslice--request
       :textDocument/hover
       (list :textDocument (list :uri (schemeslice--prepare))
             :position (schemeslice--position (schemeslice--place-meant)))
       (lambda (hover) (funcall callback (and hover (schemeslice--hover-line hover))))
       (lambda (_message) (funcall callback nil)))
      t)))

(provide 'schemeslice-status)
;;; schemeslice-status.el ends here
