;;; schemeslice-view.el --- Which slice each buffer shows  -*- lexical-binding: t; -*-

;;; Commentary:

;; A slice belongs to the buffer where it was picked, its owner, and
;; also dims the other files that it reaches.  Where two slices meet,
;; the later pick shows.  Slices are the protocol's objects, as plists.

;;; Code:

(require 'schemeslice-document)
(require 'schemeslice-paint)

(defvar schemeslice-slice-hook nil
  "Hook run in a buffer whose slice has been drawn or removed.")

(cl-defstruct (schemeslice--view (:constructor schemeslice--view-make (owner slice part)) (:copier nil))
  "What a buffer shows: its PART of the SLICE that was picked in OWNER."
  owner slice part)

(defvar schemeslice--slices nil
  "An alist of owners and their slices, the latest pick first.")

(defvar-local schemeslice--view nil
  "The buffer's view, or nil.")

(defun schemeslice--expect-view ()
  "Return the buffer's view, for a command that cannot do without one."
  (or schemeslice--view
      (user-error "%s" (substitute-command-keys "There is no slice here; \\[schemeslice] makes one"))))

(defun schemeslice--wanted-view (document)
  "Return the view that DOCUMENT should have, or nil."
  (cl-loop for (owner . slice) in schemeslice--slices
           for part = (cl-find (schemeslice--document-uri document) (vconcat (list slice) (plist-get slice :otherFiles))
                               :key (lambda (file) (plist-get file :uri)) :test #'equal)
           when part return (schemeslice--view-make owner slice part)))

(defun schemeslice--show (view)
  "Draw VIEW in the buffer, or nothing if it is nil."
  (when (or view schemeslice--view)
    (setq schemeslice--view view)
    (if (not view)
        (schemeslice--stop-painting)
      (let ((part (schemeslice--view-part view)))
        (schemeslice--paint part (seq-filter (lambda (input) (equal (plist-get input :uri) (plist-get part :uri)))
                                             (plist-get (schemeslice--view-slice view) :inputs)))))
    (force-mode-line-update)
    (run-hooks 'schemeslice-slice-hook)))

(defun schemeslice--refresh ()
  "Redraw each document whose view has changed."
  (dolist (document schemeslice--documents)
    (with-current-buffer (schemeslice--document-buffer document)
      (let ((view (schemeslice--wanted-view document)))
        (cond ((equal view schemeslice--view))
              ((and view (schemeslice--current-p document (plist-get (schemeslice--view-part view) :version)))
               (schemeslice--show view))
              ;; An answer for the newer text is on its way.  Until then the
              ;; same owner's old overlays, which follow edits, spare a flash.
              ((and view schemeslice--view
                    (eq (schemeslice--view-owner view) (schemeslice--view-owner schemeslice--view))))
              (t (schemeslice--show nil)))))))

(defun schemeslice--other-files (slice)
  "Return the files that SLICE reaches and that the server read from the disk."
  (cl-loop for other across (vconcat (plist-get slice :otherFiles))
           when (and (not (plist-get other :version)) (schemeslice--uri-file (plist-get other :uri)))
           collect it))

(defun schemeslice--open-reached ()
  "Make a document of each buffer that visits a file which a slice reaches."
  (pcase-dolist (`(,_ . ,slice) schemeslice--slices)
    (dolist (file (schemeslice--other-files slice))
      (when-let* ((buffer (find-buffer-visiting file)))
        (with-current-buffer buffer (schemeslice--open))))))

(defun schemeslice--set-slice (owner slice &optional picked)
  "Make SLICE, which may be nil, that of the buffer OWNER.
If it was PICKED just now, it goes before the others."
  (let ((entry (assq owner schemeslice--slices)))
    (unless (equal (schemeslice--other-files slice) (schemeslice--other-files (cdr entry)))
      (run-with-timer 0 nil #'schemeslice--open-reached))
    (if (and entry slice (not picked))
        (setcdr entry slice)
      (setq schemeslice--slices (append (and slice (list (cons owner slice)))
                                        (remq entry schemeslice--slices)))))
  (if schemeslice--slices
      (add-hook 'find-file-hook #'schemeslice--open-reached)
    (remove-hook 'find-file-hook #'schemeslice--open-reached))
  (schemeslice--refresh))

(defun schemeslice--note-slice (method params)
  "Draw the slice in PARAMS, if there is one in the notification METHOD."
  (when-let* (((eq method 'schemeslice/didSlice))
              (document (schemeslice--document-at (plist-get params :uri))))
    (schemeslice--set-slice (schemeslice--document-buffer document) (plist-get params :slice))))

(defun schemeslice--forget-slice ()
  "Drop the slice and the view of a buffer that the server no longer has."
  (schemeslice--show nil)
  (schemeslice--set-slice (current-buffer) nil))

(add-hook 'schemeslice--notification-functions #'schemeslice--note-slice)
(add-hook 'schemeslice--closed-hook #'schemeslice--forget-slice)

(provide 'schemeslice-view)
;;; schemeslice-view.el ends here
