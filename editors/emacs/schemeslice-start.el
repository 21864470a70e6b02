;;; schemeslice-start.el --- The one command that a newcomer needs  -*- lexical-binding: t; -*-

;;; Commentary:

;; A file that has just been opened has point on its licence or its
;; imports, where focus mode would show nothing.  So `schemeslice' then
;; asks the server for an expression whose slice is worth seeing.

;;; Code:

(require 'schemeslice-focus)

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
    (when-let* ((suggestion (schemeslice--execute "suggest" (schemeslice--place-meant))))
      (push-mark nil t)
      (goto-char (schemeslice--place (plist-get suggestion :position)))
      (when (eq (window-buffer) (current-buffer))
        (recenter)))
    (let ((slice (schemeslice--ask (schemeslice--question :scope "procedure" :within nil)
                                   (schemeslice--place-meant))))
      (schemeslice-focus-mode 1)
      (message "%s\n%s" (schemeslice--summary slice)
               (substitute-command-keys "The slice follows point.  \\[schemeslice-why] why, \
\\[schemeslice-widen] widen, \\[schemeslice-help] all keys, \\[schemeslice] off")))))

(provide 'schemeslice-start)
;;; schemeslice-start.el ends here
