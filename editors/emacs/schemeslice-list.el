;;; schemeslice-list.el --- A list of places that next-error walks  -*- lexical-binding: t; -*-

;;; Commentary:

;; Chains, notes, inputs and origins are all shown in this one kind of
;; buffer.  A place in an open document is held by markers, so the list
;; stays right while you edit.

;;; Code:

(require 'schemeslice-document)

(cl-defstruct (schemeslice--entry (:constructor schemeslice--entry-make (uri range words)) (:copier nil))
  "WORDS about the RANGE of URI, which lies between the markers START and END."
  uri range words start end)

(defvar-local schemeslice--entries nil
  "The entries of a list, as a vector.")

(defvar-local schemeslice--entry-index nil
  "The index of the entry that was visited last, or nil.")

(defvar schemeslice--step-overlay nil
  "The overlay on the place that was visited last.")

(defvar schemeslice-list-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map "n" #'next-error-no-select)
    (define-key map "p" #'previous-error-no-select)
    (define-key map (kbd "RET") #'schemeslice-list-visit)
    (define-key map [mouse-2] #'schemeslice-list-visit)
    (define-key map [follow-link] 'mouse-face)
    (define-key map "q" #'schemeslice-list-quit)
    map)
  "Keymap of `schemeslice-list-mode'.")

(define-derived-mode schemeslice-list-mode special-mode "Slice-List"
  "Major mode for a list of places in a slice.
\\[next-error] and \\[previous-error] walk it from any buffer.

\\{schemeslice-list-mode-map}"
  :interactive nil
  (setq next-error-function #'schemeslice--next-entry
        word-wrap t)
  (setq-local truncate-partial-width-windows nil)
  (setq-local overlay-arrow-position nil)
  (add-hook 'kill-buffer-hook #'schemeslice--unmark-step nil t))

(defun schemeslice--unmark-step ()
  "Take the highlight off the place that was visited last."
  (remove-hook 'post-command-hook #'schemeslice--unmark-if-left)
  (when schemeslice--step-overlay
    (delete-overlay schemeslice--step-overlay)))

(defun schemeslice--unmark-if-left ()
  "Take the highlight off the place that was visited last, if point has left it."
  (when (and (eq (current-buffer) (overlay-buffer schemeslice--step-overlay))
             (not (memq schemeslice--step-overlay (overlays-at (point)))))
    (schemeslice--unmark-step)))

(defun schemeslice--anchor (entry buffer)
  "Give ENTRY markers in BUFFER."
  (with-current-buffer buffer
    (let ((region (schemeslice--region (schemeslice--entry-range entry))))
      (setf (schemeslice--entry-start entry) (set-marker (make-marker) (car region))
            (schemeslice--entry-end entry) (set-marker (make-marker) (cdr region))))))

(defun schemeslice--visit (entry)
  "Select a window on the place of ENTRY, and highlight it."
  (unless (and (schemeslice--entry-start entry) (marker-buffer (schemeslice--entry-start entry)))
    (let ((file (schemeslice--uri-file (schemeslice--entry-uri entry))))
      (unless (and file (file-exists-p file))
        (user-error "%s is gone" (or file "That buffer")))
      (schemeslice--anchor entry (find-file-noselect file))))
  (let ((start (schemeslice--entry-start entry)))
    (pop-to-buffer (marker-buffer start) '((display-buffer-reuse-window display-buffer-use-some-window)))
    (unless (<= (point-min) start (point-max))
      (widen))
    (goto-char start)
    (schemeslice--unmark-step)
    ;; A step may be a whole procedure, whose first line is enough.
    (setq schemeslice--step-overlay (make-overlay start (min (schemeslice--entry-end entry) (line-end-position))))
    (add-hook 'post-command-hook #'schemeslice--unmark-if-left)
    (overlay-put schemeslice--step-overlay 'face 'schemeslice-step)))

(defun schemeslice--next-entry (count reset)
  "Visit the entry COUNT after the last one visited, or from the top if RESET."
  (let ((index (max (if (zerop count) 0 -1)
                    (+ count (if reset -1 (or schemeslice--entry-index -1)))))
        (entries schemeslice--entries))
    (unless (< -1 index (length entries))
      (user-error (if (< index 0) "This is the first in the list" "This is the last in the list")))
    (setq schemeslice--entry-index index)
    (goto-char (text-property-any (point-min) (point-max) 'schemeslice-index index))
    (setq overlay-arrow-position (point-marker))
    (dolist (window (get-buffer-window-list nil nil t))
      (set-window-point window (point)))
    (let ((shown (get-buffer-window)))
      (schemeslice--visit (aref entries index))
      (unless shown
        (message "%d/%d %s" (1+ index) (length entries) (schemeslice--entry-words (aref entries index)))))))

(defun schemeslice-list-visit (&optional event)
  "Visit the place on this line, or on the line of the mouse EVENT."
  (interactive (list last-nonmenu-event))
  (when (mouse-event-p event)
    (posn-set-point (event-end event)))
  (setq schemeslice--entry-index (or (get-text-property (point) 'schemeslice-index)
                                     (user-error "There is no place on this line"))
        next-error-last-buffer (current-buffer))
  (schemeslice--next-entry 0 nil))

(defun schemeslice-list-quit ()
  "Close the list."
  (interactive)
  (schemeslice--unmark-step)
  (quit-window))

(defun schemeslice--entry-label (entry)
  "Return the file and line of ENTRY."
  (format "%s:%d"
          (if (schemeslice--entry-start entry)
              (buffer-name (marker-buffer (schemeslice--entry-start entry)))
            (file-name-nondirectory (or (schemeslice--uri-file (schemeslice--entry-uri entry)) "")))
          (1+ (plist-get (plist-get (schemeslice--entry-range entry) :start) :line))))

(defun schemeslice--insert-entries (entries)
  "Insert ENTRIES, each after its file and line."
  (let* ((labels (mapcar #'schemeslice--entry-label entries))
         (width (+ 2 (apply #'max (mapcar #'string-width labels))))
         (indent (make-string (+ 2 width) ?\s)))
    (cl-loop for entry in entries for label in labels for index from 0
             do (insert (propertize
                         ;; A terminal draws the arrow over the first two columns.
                         (concat "  " (propertize label 'face 'link 'mouse-face 'highlight)
                                 (make-string (- width (string-width label)) ?\s)
                                 (string-replace "\n" (concat "\n" indent) (schemeslice--entry-words entry))
                                 "\n")
                         'schemeslice-index index 'wrap-prefix indent)))))

(defun schemeslice--list (title entries &optional footer)
  "Show ENTRIES below the buffer, between TITLE and FOOTER, for `next-error'."
  (schemeslice--unmark-step)
  (dolist (entry entries)
    (when-let* ((document (schemeslice--document-at (schemeslice--entry-uri entry))))
      (schemeslice--anchor entry (schemeslice--document-buffer document))))
  (let ((source (current-buffer))
        (list (get-buffer-create "*schemeslice*")))
    (with-current-buffer list
      (let ((inhibit-read-only t))
        (erase-buffer)
        (schemeslice-list-mode)
        (insert (propertize title 'face 'bold) "\n")
        (schemeslice--insert-entries entries)
        (when footer (insert footer "\n")))
      (setq schemeslice--entries (vconcat entries))
      (goto-char (point-min)))
    (next-error-found list source)
    (when-let* ((window (display-buffer list '((display-buffer-reuse-window display-buffer-below-selected)
                                               (dedicated . t)))))
      (fit-window-to-buffer window (max 5 (/ (frame-height) 3))))
    (message "%s" (substitute-command-keys "\\[next-error] visits the next of these places, and \\[previous-error] the one before"))))

(provide 'schemeslice-list)
;;; schemeslice-list.el ends here
