;;; schemeslice-shade.el --- Faded shades of the syntax colours  -*- lexical-binding: t; -*-

;;; Commentary:

;; Emacs has no opacity.  So each face met in dimmed code gets a shade:
;; a face whose colour lies between that face's and the background.  A
;; shade has a colour for each frame, which lets a terminal and a window
;; show one buffer, and is mixed again when the frame's theme changes.

;;; Code:

(require 'cl-lib)
(require 'schemeslice-options)

(defvar schemeslice--shades (make-hash-table :test #'equal)
  "Maps each value of the `face' property to its shade.")

(defun schemeslice--rgb (colour frame)
  "Return the three components of COLOUR on FRAME, or nil if it is not known."
  (when (and (stringp colour) (not (string-prefix-p "unspecified" colour)))
    (if (display-graphic-p frame)
        (color-values colour frame)
      (or (tty-color-standard-values (tty-color-canonicalize colour))
          (tty-color-values colour frame)))))

(defun schemeslice--foreground (face frame)
  "Return the colour that FACE, a value of the `face' property, has on FRAME."
  (cond ((facep face) (face-foreground face frame t))
        ((not (proper-list-p face)) nil)
        ((keywordp (car face))
         (or (plist-get face :foreground) (schemeslice--foreground (plist-get face :inherit) frame)))
        (t (cl-some (lambda (one) (schemeslice--foreground one frame)) face))))

(defun schemeslice--faded (face frame)
  "Return the colour of FACE on FRAME, mixed with the background."
  ;; A terminal tells only whether its own colours are dark or light.
  (let* ((dark (eq (frame-parameter frame 'background-mode) 'dark))
         (top (or (schemeslice--rgb (schemeslice--foreground face frame) frame)
                  (schemeslice--rgb (face-foreground 'default frame) frame)
                  (make-list 3 (if dark #xe5e5 0))))
         (bottom (or (schemeslice--rgb (face-background 'default frame) frame)
                     (make-list 3 (if dark #x1616 #xffff))))
         (opacity (max 0 (min 1 schemeslice-opacity))))
    (apply #'format "#%02x%02x%02x"
           (cl-mapcar (lambda (above below) (round (+ (* above opacity) (* below (- 1 opacity))) 257))
                      top bottom))))

(defun schemeslice--mix (face shade frame)
  "On FRAME, give SHADE the faded colour of FACE if the display can show it."
  (set-face-attribute shade frame :foreground
                      (if (and schemeslice-opacity (>= (display-color-cells frame) 256))
                          (schemeslice--faded face frame)
                        'unspecified)))

(defun schemeslice--shade (face)
  "Return the faces for dimmed text whose `face' property is FACE."
  (list (or (gethash face schemeslice--shades)
            (let ((shade (make-face (intern (format "schemeslice--shade-%d"
                                                    (hash-table-count schemeslice--shades))))))
              (dolist (frame (frame-list))
                (schemeslice--mix face shade frame))
              (puthash face shade schemeslice--shades)))
        'schemeslice-dimmed))

(defvar schemeslice--mixed-for (make-hash-table :test #'eq :weakness 'key)
  "Maps each frame to the looks that its shades were mixed for.")

(defun schemeslice--follow-theme (window)
  "Mix the shades again if the theme of the frame of WINDOW has changed.
This runs before redisplay, since Emacs 28 has no hook for themes."
  (let* ((frame (window-frame window))
         (looks (list schemeslice-opacity (copy-sequence custom-enabled-themes)
                      (frame-parameter frame 'background-mode)
                      (face-foreground 'default frame) (face-background 'default frame))))
    (unless (equal looks (gethash frame schemeslice--mixed-for))
      (puthash frame looks schemeslice--mixed-for)
      (maphash (lambda (face shade) (schemeslice--mix face shade frame)) schemeslice--shades))))

(provide 'schemeslice-shade)
;;; schemeslice-shade.el ends here
