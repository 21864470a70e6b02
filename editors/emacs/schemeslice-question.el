;;; schemeslice-question.el --- What a buffer asks of the slicer  -*- lexical-binding: t; -*-

;;; Commentary:

;; A question is a plist of the protocol's :criterion, :direction,
;; :scope and :within.  A buffer remembers its last one and where it was
;; asked, so that a command can change one part and keep the rest.  The
;; slice cannot tell: outside every procedure it has the program's scope
;; whatever was asked.

;;; Code:

(require 'schemeslice-view)
(require 'schemeslice-words)

(defvar-local schemeslice--question nil
  "The buffer's last question, or nil.")

(defvar-local schemeslice--asked-at nil
  "A marker where the last question was asked, or nil for the default target.")

(defun schemeslice--question (&rest parts)
  "Return the buffer's question with PARTS, a plist, in place of its own."
  (cl-loop for (key default) on (list :criterion schemeslice-default-criterion
                                      :direction "backward"
                                      :scope (symbol-name schemeslice-default-scope)
                                      :within nil)
           by #'cddr
           append (list key (cadr (or (plist-member parts key)
                                      (plist-member schemeslice--question key)
                                      (list key default))))))

(defun schemeslice--arguments (question)
  "Return the server's arguments for QUESTION."
  (if (equal (plist-get question :direction) "forward")
      (plist-put (copy-sequence question) :criterion nil)
    question))

(defun schemeslice--remember-place (place)
  "Record PLACE, which may be nil, as where the question was asked."
  (when schemeslice--asked-at
    (set-marker schemeslice--asked-at nil))
  (setq schemeslice--asked-at (and place (copy-marker place t))))

(defvar schemeslice--said nil
  "The buffer of the last slice that was reported, and that report.")

(defun schemeslice--say (slice)
  "Report the buffer's SLICE in the echo area."
  (setq schemeslice--said (cons (current-buffer) (message "%s" (schemeslice--report slice)))))

(defun schemeslice--say-more ()
  "Bring a report up to date while it is still in the echo area.
For a large program the server works out its advice after the slice."
  (when (and schemeslice--view (equal schemeslice--said (cons (current-buffer) (current-message))))
    (schemeslice--say (schemeslice--view-slice schemeslice--view))))

(defun schemeslice--ask (question place)
  "Slice on QUESTION at PLACE, or at the default target if that is nil.
Draw the slice, say what it keeps, and return it."
  (let ((slice (apply #'schemeslice--execute "slice" place (schemeslice--arguments question))))
    (setq schemeslice--question question)
    (schemeslice--remember-place place)
    (schemeslice--set-slice (current-buffer) slice t)
    (schemeslice--say slice)
    slice))

(defun schemeslice--forget-question ()
  "Make the buffer's next question start from the options."
  (setq schemeslice--question nil)
  (schemeslice--remember-place nil))

(add-hook 'schemeslice-slice-hook #'schemeslice--say-more)
(add-hook 'schemeslice--closed-hook #'schemeslice--forget-question)

(provide 'schemeslice-question)
;;; schemeslice-question.el ends here
