;;; schemeslice-kept.el --- Move among kept code, and fold the rest  -*- lexical-binding: t; -*-

;;; Commentary:

;; Both work on gaps: runs of dimmed code with nothing between them but
;; blanks, comments and closing brackets.

;;; Code:

(require 'schemeslice-focus)

(defun schemeslice--code-after (place)
  "Return the first place from PLACE on that is not blank, comment or closer."
  (goto-char place)
  (while (progn (forward-comment (buffer-size))
                (> (skip-syntax-forward ")") 0)))
  (point))

(defun schemeslice--gaps ()
  "Return the buffer's gaps in order, as (START END NEXT-KEPT-CODE)."
  (schemeslice--widely
    (let (gaps)
      (pcase-dolist (`(,start . ,end) (schemeslice--regions 'dimmed))
        (when (and gaps (<= start (nth 2 (car gaps))))
          (setq start (car (pop gaps))))
        (push (list start end (schemeslice--code-after end)) gaps))
      (nreverse gaps))))

(defun schemeslice--kept-starts ()
  "Return the start of each stretch of kept code, in order."
  (let ((gaps (schemeslice--gaps))
        (first (schemeslice--widely (schemeslice--code-after (point-min)))))
    (seq-filter (lambda (place) (<= (point-min) place (1- (point-max))))
                (append (unless (and gaps (<= (caar gaps) first)) (list first))
                        (mapcar #'caddr gaps)))))

;;;###autoload (autoload 'schemeslice-next-kept "schemeslice" nil t)
(defun schemeslice-next-kept (&optional count)
  "Move to the start of the next stretch of kept code, COUNT times."
  (interactive "p")
  (schemeslice--pin)
  (let* ((count (or count 1))
         (starts (if (< count 0)
                     (reverse (seq-filter (apply-partially #'> (point)) (schemeslice--kept-starts)))
                   (seq-filter (apply-partially #'< (point)) (schemeslice--kept-starts)))))
    (unless starts
      (user-error "There is no more kept code %s" (if (< count 0) "above" "below")))
    (goto-char (or (car (last (seq-take starts (abs count)))) (point)))))

;;;###autoload (autoload 'schemeslice-previous-kept "schemeslice" nil t)
(defun schemeslice-previous-kept (&optional count)
  "Move to the start of the previous stretch of kept code, COUNT times."
  (interactive "p")
  (schemeslice-next-kept (- (or count 1))))

(defun schemeslice--hide (fold hidden)
  "Show the lines of FOLD, or its label if they are to be HIDDEN."
  (overlay-put fold 'invisible (and hidden 'schemeslice))
  (overlay-put fold 'display (and hidden (overlay-get fold 'schemeslice-label))))

(defun schemeslice--fold (start end next)
  "Fold the whole lines between START and END that end before NEXT."
  (let ((from (progn (goto-char start)
                     (skip-chars-backward " \t")
                     (line-beginning-position (if (bolp) 1 2))))
        (to (progn (goto-char end)
                   (line-end-position (if (and (< next (point-max)) (< next (line-end-position))) 0 1)))))
    (when (< from to)
      (goto-char from)
      (let ((fold (make-overlay from to nil t)))
        (overlay-put fold 'schemeslice 'fold)
        (overlay-put fold 'schemeslice-label
                     (propertize (format "%s... %s" (make-string (current-indentation) ?\s)
                                         (schemeslice--count (count-lines from to) "dimmed line"))
                                 'face 'schemeslice-fold))
        (overlay-put fold 'isearch-open-invisible #'delete-overlay)
        (overlay-put fold 'isearch-open-invisible-temporary #'schemeslice--hide)
        (schemeslice--hide fold t)))))

;;;###autoload (autoload 'schemeslice-fold-mode "schemeslice" nil t)
(define-minor-mode schemeslice-fold-mode
  "Hide the lines that hold only dimmed code.
The folds follow the slice, and end with it."
  :group 'schemeslice
  (schemeslice--widely (remove-overlays nil nil 'schemeslice 'fold))
  (remove-from-invisibility-spec 'schemeslice)
  (remove-hook 'schemeslice-slice-hook #'schemeslice--refold t)
  (when schemeslice-fold-mode
    (setq schemeslice-fold-mode (and schemeslice--view t))
    (schemeslice--expect-view)
    (when (called-interactively-p 'any)
      (schemeslice--pin))
    (add-to-invisibility-spec 'schemeslice)
    (add-hook 'schemeslice-slice-hook #'schemeslice--refold nil t)
    (schemeslice--widely
      (dolist (gap (schemeslice--gaps))
        (apply #'schemeslice--fold gap)))))

(defun schemeslice--refold ()
  "Make the folds those of the buffer's slice."
  (schemeslice-fold-mode (if schemeslice--view 1 -1)))

(provide 'schemeslice-kept)
;;; schemeslice-kept.el ends here
