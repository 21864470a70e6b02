;;; schemeslice-explain.el --- Explain a slice  -*- lexical-binding: t; -*-

;;; Commentary:

;; Why an expression is kept, what a slice assumes, what one call needs,
;; and where the target's value comes from.

;;; Code:

(require 'schemeslice-focus)
(require 'schemeslice-list)

(defun schemeslice--code (text)
  "Return the source TEXT, short and marked as code."
  (propertize (schemeslice--shorten text 40) 'face 'font-lock-variable-name-face))

(defun schemeslice--entry-of (item &rest words)
  "Return an entry for the place of the protocol's ITEM, that has WORDS."
  (schemeslice--entry-make (plist-get item :uri) (plist-get item :range) (apply #'concat words)))

(defun schemeslice--explain (heading entries none &optional footer)
  "List ENTRIES under HEADING and over FOOTER, or say NONE if there are none."
  (if (not entries)
      (message "%s" none)
    (schemeslice--pin)
    (let ((slice (schemeslice--view-slice schemeslice--view)))
      (schemeslice--list (format "%s (%s, in %s)" heading (schemeslice--subject slice)
                                 (schemeslice--scope-name (plist-get slice :procedure)))
                         entries footer))))

;;;###autoload (autoload 'schemeslice-why "schemeslice" nil t)
(defun schemeslice-why ()
  "List a chain from the target to the kept expression at point.
\\[next-error] walks it.  While the slice follows point, point is
on the target itself, so this only pins the slice."
  (interactive)
  (schemeslice--expect-view)
  (if (schemeslice--following-p)
      (progn
        (schemeslice--pin)
        (message "%s" (substitute-command-keys "Pinned.  Move to any kept code and type \\[schemeslice-why] \
again; \\[schemeslice-pin] unpins")))
    (schemeslice--explain
     "Why this is kept"
     (mapcar (lambda (step)
               (schemeslice--entry-of step (schemeslice--code (plist-get step :text)) " " (plist-get step :sentence)))
             (plist-get (schemeslice--execute "why" (schemeslice--place-meant)) :steps))
     "Nothing leads from the target to this")))

;;;###autoload (autoload 'schemeslice-notes "schemeslice" nil t)
(defun schemeslice-notes ()
  "List the syntax errors, and the slice's assumptions with their remedies."
  (interactive)
  (let* ((slice (schemeslice--view-slice (schemeslice--expect-view)))
         (document (schemeslice--document))
         (errors (mapcar (lambda (error) `(:uri ,(schemeslice--document-uri document) ,@error))
                         (schemeslice--document-errors document))))
    (schemeslice--explain
     "Notes"
     (mapcar (lambda (note)
               (schemeslice--entry-of note (plist-get note :message)
                                      (when-let* ((remedy (plist-get note :remedy)))
                                        (concat "\n" (propertize remedy 'face 'italic)))))
             (append errors (plist-get slice :notes) nil))
     "This slice rests on no assumptions"
     (when-let* ((more (plist-get slice :moreNotes)))
       (format "and %d more" more)))))

;;;###autoload (autoload 'schemeslice-inputs "schemeslice" nil t)
(defun schemeslice-inputs ()
  "List the parameters, outer variables and cells that the one call needs."
  (interactive)
  (let ((slice (schemeslice--view-slice (schemeslice--expect-view))))
    (schemeslice--explain
     "Inputs"
     (mapcar (lambda (input)
               (schemeslice--entry-of input (plist-get input :demand)))
             (plist-get slice :inputs))
     (if (plist-get slice :procedure)
         "The target needs no input of this call"
       (substitute-command-keys "Only one call has inputs; \\[schemeslice-narrow] narrows the scope")))))

(defun schemeslice--origin-entries (part)
  "Return entries for the origins in PART, which is one file of a slice."
  (let* ((uri (plist-get part :uri))
         (document (schemeslice--document-at uri))
         (origins (plist-get part :origins)))
    (with-temp-buffer
      (cond (document (insert (with-current-buffer (schemeslice--document-buffer document) (schemeslice--text))))
            ((> (length origins) 0) (insert-file-contents (schemeslice--uri-file uri))))
      (mapcar (lambda (range)
                (pcase-let ((`(,start . ,end) (schemeslice--region range)))
                  (schemeslice--entry-make uri range (schemeslice--code (buffer-substring start end)))))
              origins))))

;;;###autoload (autoload 'schemeslice-origins "schemeslice" nil t)
(defun schemeslice-origins ()
  "List the code whose values flow into the target."
  (interactive)
  (let ((slice (schemeslice--view-slice (schemeslice--expect-view))))
    (schemeslice--explain "Origins"
                          (seq-mapcat #'schemeslice--origin-entries (vconcat (list slice) (plist-get slice :otherFiles)))
                          "No value flows into the target")))

(provide 'schemeslice-explain)
;;; schemeslice-explain.el ends here
