;;; schemeslice-focus.el --- A slice that follows point  -*- lexical-binding: t; -*-

;;; Commentary:

;; Focus mode asks the buffer's question again wherever point comes to
;; rest.  It never waits for the server.  While you type, the slice stays
;; on its target.

;;; Code:

(require 'schemeslice-question)

(defvar-local schemeslice--pinned nil
  "Whether focus mode is holding its slice.")

(defvar-local schemeslice--last-seen nil
  "Point and the state of the text after the last command.")

(defvar schemeslice--focus-timer nil
  "The timer that will slice at point.")

;;;###autoload (autoload 'schemeslice-focus-mode "schemeslice" nil t)
(define-minor-mode schemeslice-focus-mode
  "Slice the expression at point, wherever point goes.
It starts in the scope of one call, with the criterion and the
direction of the buffer's slice.  Turning it off clears the slice."
  :group 'schemeslice
  (setq schemeslice--pinned nil)
  (if (not schemeslice-focus-mode)
      (progn
        (remove-hook 'post-command-hook #'schemeslice--follow-soon t)
        (schemeslice--clear))
    (let (started)
      (unwind-protect (setq started (schemeslice--prepare))
        (setq schemeslice-focus-mode (and started t))))
    (setq schemeslice--question (schemeslice--question :scope "procedure" :within nil)
          schemeslice--last-seen (cons (point) (buffer-chars-modified-tick)))
    (add-hook 'post-command-hook #'schemeslice--follow-soon nil t)
    (schemeslice--follow (current-buffer))))

(defun schemeslice--following-p ()
  "Return non-nil if the buffer's slice follows point."
  (and schemeslice-focus-mode (not schemeslice--pinned)))

(defun schemeslice--follow-soon ()
  "Slice at point once it rests, if the last command moved it without editing."
  (let ((before schemeslice--last-seen))
    (setq schemeslice--last-seen (cons (point) (buffer-chars-modified-tick)))
    (when (and (/= (car before) (point)) (= (cdr before) (buffer-chars-modified-tick)))
      (when schemeslice--focus-timer
        (cancel-timer schemeslice--focus-timer))
      (setq schemeslice--focus-timer
            (run-with-timer schemeslice-focus-delay nil #'schemeslice--follow (current-buffer))))))

(defun schemeslice--follow (buffer &optional innermost)
  "Slice at point in BUFFER, if its slice follows point.
With INNERMOST, disregard the procedure that the scope was widened to."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (when (schemeslice--following-p)
        (let ((place (schemeslice--place-meant))
              (question (if innermost (schemeslice--question :within nil) (schemeslice--question))))
          (schemeslice--request
           :workspace/executeCommand
           (schemeslice--invocation "slice" place `(:brief t ,@(schemeslice--arguments question)))
           (lambda (_brief)
             (when (buffer-live-p buffer)
               (with-current-buffer buffer
                 (schemeslice--remember-place place)
                 (when-let* ((slice (alist-get buffer schemeslice--slices)))
                   (schemeslice--set-slice buffer slice t)))))
           (lambda (_message)
             ;; Point may have left that procedure.  Otherwise it is in a
             ;; comment or between forms, and the last slice stays.
             (when (plist-get question :within)
               (run-with-timer 0 nil #'schemeslice--follow buffer t)))))))))

(defun schemeslice--pin ()
  "Hold the slice shown in the buffer, for a command that will move point."
  (dolist (buffer (list (current-buffer) (schemeslice--view-owner (schemeslice--expect-view))))
    (with-current-buffer buffer
      (setq schemeslice--pinned schemeslice-focus-mode)
      (force-mode-line-update))))

;;;###autoload (autoload 'schemeslice-pin "schemeslice" nil t)
(defun schemeslice-pin ()
  "Hold focus mode's slice while you move about, or let it follow point again."
  (interactive)
  (unless schemeslice-focus-mode
    (user-error "Only focus mode's slice moves, and focus mode is off"))
  (setq schemeslice--pinned (not schemeslice--pinned))
  (force-mode-line-update)
  (schemeslice--follow (current-buffer))
  (message (if schemeslice--pinned "The slice is pinned" "The slice follows point")))

(defun schemeslice--clear ()
  "End every slice that dims the buffer, and the focus mode of its owner."
  (schemeslice--forget-question)
  (when-let* ((document (schemeslice--document)))
    (schemeslice--execute "clear" nil)
    (cl-loop for view = (schemeslice--wanted-view document) while view
             do (with-current-buffer (schemeslice--view-owner view)
                  (schemeslice--set-slice (current-buffer) nil)
                  (schemeslice--end-focus)))))

(defun schemeslice--end-focus ()
  "Turn focus mode off in the buffer, if it is on."
  (when schemeslice-focus-mode
    (schemeslice-focus-mode -1)))

;;;###autoload (autoload 'schemeslice-clear "schemeslice" nil t)
(defun schemeslice-clear ()
  "Clear the slice shown in the buffer, and end focus mode."
  (interactive)
  (if schemeslice-focus-mode
      (schemeslice-focus-mode -1)
    (schemeslice--clear)))

(add-hook 'schemeslice--closed-hook #'schemeslice--end-focus)

(provide 'schemeslice-focus)
;;; schemeslice-focus.el ends here
