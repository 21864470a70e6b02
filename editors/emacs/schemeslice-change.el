;;; schemeslice-change.el --- What has changed in a buffer  -*- lexical-binding: t; -*-

;;; Commentary:

;; A change is found by comparing a buffer with a hidden copy of what the
;; server has.  The change hooks could tell it more cheaply, but some
;; edits bypass them, and one missed edit would dim the wrong code from
;; then on.

;;; Code:

(require 'schemeslice-text)

(defun schemeslice--copy ()
  "Return a hidden buffer with the text of this one."
  (let ((source (current-buffer)))
    (schemeslice--widely
      (with-current-buffer (generate-new-buffer " *schemeslice copy*" t)
        (insert-buffer-substring-no-properties source)
        (current-buffer)))))

(defun schemeslice--common-suffix (copy limit)
  "Return how many characters, up to LIMIT, end both the buffer and COPY."
  (let ((known 0)
        (end (point-max))
        (copy-end (1+ (buffer-size copy))))
    (while (< known limit)
      (let ((middle (/ (+ known limit 1) 2)))
        (if (zerop (compare-buffer-substrings nil (- end middle) (- end known)
                                              copy (- copy-end middle) (- copy-end known)))
            (setq known middle)
          (setq limit (1- middle)))))
    known))

(defun schemeslice--take-change (copy)
  "Bring COPY up to date with the buffer, and return the protocol's change."
  (schemeslice--widely
    (let* ((case-fold-search nil)
           (source (current-buffer))
           (difference (abs (compare-buffer-substrings nil nil nil copy nil nil)))
           (start (if (zerop difference) (point-max) difference))
           (suffix (schemeslice--common-suffix copy (- (min (buffer-size) (buffer-size copy)) (1- start))))
           (old-end (- (1+ (buffer-size copy)) suffix))
           (end (- (point-max) suffix)))
      ;; The protocol has no position between a CR and its LF.
      (when (eq (char-before start) ?\r)
        (cl-decf start))
      (when (eq (char-after end) ?\n)
        (cl-incf end)
        (cl-incf old-end))
      (let ((text (schemeslice--text start end)))
        (with-current-buffer copy
          (prog1 (list :range (list :start (schemeslice--position start) :end (schemeslice--position old-end))
                       :text text)
            (delete-region start old-end)
            (goto-char start)
            (insert-buffer-substring-no-properties source start end)))))))

(provide 'schemeslice-change)
;;; schemeslice-change.el ends here
