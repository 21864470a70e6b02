;;; schemeslice-words.el --- Sentences about a slice  -*- lexical-binding: t; -*-

;;; Commentary:

;; What the echo area and the titles of lists say of a slice.

;;; Code:

(require 'subr-x)
(require 'schemeslice-text)

(defun schemeslice--subject (slice)
  "Return the question that SLICE is the answer to."
  (let* ((target (schemeslice--shorten (plist-get (plist-get slice :target) :description) 32))
         (criterion (plist-get slice :criterion))
         (value (pcase criterion
                  ("output" "the output")
                  ("all" target)
                  (_ (format "%s of %s" criterion target)))))
    (pcase (plist-get slice :direction)
      ("forward" (format "what %s affects" target))
      ("both" (format "what affects %s, and what it affects" value))
      (_ (format "what affects %s" value)))))

(defun schemeslice--scope-name (procedure)
  "Return words for the scope of PROCEDURE, which is nil for the program."
  (if procedure (format "one call of %s" (plist-get procedure :name)) "the program"))

(defun schemeslice--tally (counts)
  "Return words for COUNTS, a plist of :kept and :expressions."
  (format "keeps %d of %d" (plist-get counts :kept) (plist-get counts :expressions)))

(defun schemeslice--note-count (slice)
  "Return how many notes SLICE has, listed or not."
  (+ (length (plist-get slice :notes)) (or (plist-get slice :moreNotes) 0)))

(defun schemeslice--summary (slice)
  "Return one line on SLICE."
  (let ((procedure (plist-get slice :procedure))
        (inputs (delete-dups (mapcar (lambda (input) (plist-get input :name)) (plist-get slice :inputs)))))
    (format "In %s, %s: %s%s"
            (schemeslice--scope-name procedure) (schemeslice--subject slice)
            (schemeslice--tally (or procedure slice))
            (if inputs (concat "; needs " (schemeslice--shorten (string-join inputs ", ") 40)) ""))))

(defun schemeslice--report (slice)
  "Return the summary of SLICE, and its advice if it dims next to nothing."
  (let ((advice (plist-get slice :advice)))
    (concat (schemeslice--summary slice)
            (and advice (concat "\n" (plist-get advice :message)))
            (and (plist-get advice :scope) (substitute-command-keys "  (\\[schemeslice-narrow])")))))

(provide 'schemeslice-words)
;;; schemeslice-words.el ends here
