;;; schemeslice-start.el --- The one command that a newcomer needs  -*- lexical-binding: t; -*-

;;; Commentary:

;; A file that has just been opened has point on its licence or its
;; imports, where focus mode would show nothing.  So `schemeslice' then
;; looks further on for an expression whose slice is worth seeing.

;;; Code:

(require 'schemeslice-focus)

(defconst schemeslice--max-tries 200
  "How many expressions are tried.")

(defun schemeslice--try (place)
  "Return the counts of a slice at PLACE, or nil if there is no target there."
  (condition-case nil
      (schemeslice--execute "slice" place :scope "procedure" :brief t)
    (user-error nil)))

(defun schemeslice--interest (place)
  "Return the lesser of what is kept and dimmed of a procedure, sliced at PLACE."
  (when-let* ((slice (schemeslice--try place)))
    (let ((procedure (plist-get slice :procedure)))
      (if procedure
          (min (plist-get procedure :kept) (- (plist-get procedure :expressions) (plist-get procedure :kept)))
        -1))))

(defun schemeslice--telling-place (start opener)
  "Return a place after START whose slice is worth seeing, or nil.
The places tried are where the regexp OPENER ends."
  (save-excursion
    (goto-char start)
    (let ((deadline (+ (float-time) 2)) best (most -2))
      (cl-loop repeat schemeslice--max-tries
               ;; Ten expressions on each side are plain to see.
               while (and (< most 10) (or (not best) (< (float-time) deadline))
                          (re-search-forward opener nil t))
               for place = (1- (point))
               for interest = (unless (nth 8 (syntax-ppss)) (schemeslice--interest place))
               when (and interest (> interest most)) do (setq best place most interest))
      best)))

;;;###autoload (autoload 'schemeslice "schemeslice" nil t)
(defun schemeslice ()
  "Dim the code that cannot affect the expression at point, and follow point.
If point is at the top of the buffer or on no expression, first
move to one, leaving the mark behind.  If this is on already, turn
it off.  See `schemeslice-mode' for what else can be done."
  (interactive)
  (if schemeslice-focus-mode
      (progn (schemeslice-focus-mode -1)
             (message "Slicing is off"))
    (schemeslice--prepare)
    ;; This try comes first, so that the search is not charged for the analysis.
    (when (or (not (schemeslice--try (schemeslice--place-meant))) (bobp))
      ;; An indented line is most likely inside a procedure.
      (let ((place (or (schemeslice--telling-place (point) "^[ \t]+\\s(")
                       (schemeslice--telling-place (point-min) "\\s(")
                       (if (schemeslice--try (point)) (point) (user-error "Found no expression to slice in this buffer")))))
        (push-mark nil t)
        (goto-char place)
        (when (eq (window-buffer) (current-buffer))
          (recenter))))
    (let ((slice (schemeslice--ask (schemeslice--question :scope "procedure" :within nil)
                                   (schemeslice--place-meant))))
      (schemeslice-focus-mode 1)
      (message "%s\n%s" (schemeslice--summary slice)
               (substitute-command-keys "The slice follows point.  \\[schemeslice-why] why, \
\\[schemeslice-widen] widen, \\[schemeslice-help] all keys, \\[schemeslice] off")))))

(provide 'schemeslice-start)
;;; schemeslice-start.el ends here
