;;; schemeslice-paint.el --- Draw a slice with overlays  -*- lexical-binding: t; -*-

;;; Commentary:

;; Each dimmed range has one overlay, which moves with edits until the
;; next answer comes.  The many small overlays that shade its words are
;; made by jit-lock, after font-lock and only for text that is shown.

;;; Code:

(require 'cl-lib)
(require 'jit-lock)
(require 'seq)
(require 'schemeslice-shade)
(require 'schemeslice-text)

(defvar-local schemeslice--overlays nil
  "The overlays of the buffer's slice, newest first, without the shades.
Emacs 28 deletes them in linear time only in that order.")

(defun schemeslice--overlay (kind region face priority)
  "Put an overlay of KIND on REGION, with FACE and PRIORITY, and return it."
  ;; Text typed at either edge stays outside.
  (let ((overlay (make-overlay (car region) (cdr region) nil t)))
    (overlay-put overlay 'schemeslice kind)
    (overlay-put overlay 'face face)
    ;; A negative priority leaves the region, isearch and show-paren on top.
    (overlay-put overlay 'priority (- priority 40))
    overlay))

(defun schemeslice--overlays-in (kind start end)
  "Return the overlays of KIND between START and END."
  (seq-filter (lambda (overlay) (eq (overlay-get overlay 'schemeslice) kind))
              (overlays-in start end)))

(defun schemeslice--regions (kind)
  "Return the (START . END) of the buffer's overlays of KIND, in order."
  (sort (cl-loop for overlay in schemeslice--overlays
                 when (and (eq (overlay-get overlay 'schemeslice) kind)
                           (< (overlay-start overlay) (overlay-end overlay)))
                 collect (cons (overlay-start overlay) (overlay-end overlay)))
        #'car-less-than-car))

(defun schemeslice--shade-words (start end)
  "Shade the dimmed text between START and END that has a face."
  (remove-overlays start end 'schemeslice 'shade)
  (dolist (dimmed (schemeslice--overlays-in 'dimmed start end))
    (let ((from (max start (overlay-start dimmed)))
          (limit (min end (overlay-end dimmed))))
      (while (< from limit)
        (let ((to (next-single-property-change from 'face nil limit)))
          (when-let* ((face (get-text-property from 'face)))
            (schemeslice--overlay 'shade (cons from to) (schemeslice--shade face) 5))
          (setq from to))))))

(defun schemeslice--unpaint ()
  "Remove the buffer's overlays."
  (schemeslice--widely (remove-overlays nil nil 'schemeslice 'shade))
  (mapc #'delete-overlay schemeslice--overlays)
  (setq schemeslice--overlays nil))

(defun schemeslice--stop-painting ()
  "Remove the buffer's overlays, and the hook functions behind them."
  (schemeslice--unpaint)
  (remove-hook 'pre-redisplay-functions #'schemeslice--follow-theme t)
  (when (memq #'schemeslice--shade-words jit-lock-functions)
    (jit-lock-unregister #'schemeslice--shade-words)))

(defun schemeslice--paint (part inputs)
  "Draw PART, which is a slice or one of its other files, and its INPUTS."
  (schemeslice--unpaint)
  (schemeslice--widely
    (pcase-dolist (`(,kind ,ranges ,face ,priority)
                   `((dimmed ,(plist-get part :faded) ,(schemeslice--shade nil) 4)
                     (origin ,(plist-get part :origins) schemeslice-origin 1)
                     (affected ,(plist-get part :affected) schemeslice-affected 0)
                     (input ,(mapcar (lambda (input) (plist-get input :range)) inputs) schemeslice-input 2)))
      (seq-doseq (range ranges)
        (push (schemeslice--overlay kind (schemeslice--region range) face priority) schemeslice--overlays)))
    (when-let* ((target (plist-get part :target)))
      ;; Tinting all of a long target would drown the dimming inside it.
      (pcase-let ((`(,start . ,end) (schemeslice--region (plist-get target :range))))
        (goto-char start)
        (push (schemeslice--overlay 'target (cons start (min end (line-end-position))) 'schemeslice-target 3)
              schemeslice--overlays))))
  (add-hook 'pre-redisplay-functions #'schemeslice--follow-theme nil t)
  ;; The depth puts it after font-lock; `jit-lock-register' takes none.
  (add-hook 'jit-lock-functions #'schemeslice--shade-words 90 t)
  (jit-lock-register #'schemeslice--shade-words)
  (jit-lock-refontify))

(provide 'schemeslice-paint)
;;; schemeslice-paint.el ends here
