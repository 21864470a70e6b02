;;; schemeslice-options.el --- Options and faces of schemeslice  -*- lexical-binding: t; -*-

;;; Commentary:

;; All that `M-x customize-group RET schemeslice' shows, but for the
;; prefix key, which is defined beside its keymap.

;;; Code:

(defgroup schemeslice nil
  "Dim the Scheme code that cannot affect a value."
  :group 'scheme
  :prefix "schemeslice-")

(defcustom schemeslice-program nil
  "The schemeslice executable.
If nil, use the one at the top of the archive or clone that holds
this package, or else the one found in the variable `exec-path'."
  :type '(choice (const :tag "Find it" nil) file)
  :risky t)

(defcustom schemeslice-major-modes '(scheme-mode racket-mode racket-hash-lang-mode)
  "The major modes in which `global-schemeslice-mode' applies.
Modes derived from these count too."
  :type '(repeat symbol))

(defcustom schemeslice-default-criterion "all"
  "The part of a value that is sliced when you name none."
  :type 'string)

(defcustom schemeslice-default-scope 'program
  "The scope of a buffer's first slice, unless focus mode makes it."
  :type '(choice (const :tag "The whole program" program)
                 (const :tag "One call of the procedure" procedure)))

(defcustom schemeslice-dialect "auto"
  "The dialect that files are read as, such as \"guile\".
With \"auto\", each file's own signs decide."
  :type 'string)

(defcustom schemeslice-encoding "auto"
  "The encoding of the imported files that no buffer visits."
  :type 'string)

(defcustom schemeslice-unknown 'convention
  "What to assume of a form whose definition is not known."
  :type '(choice (const :tag "It follows the conventions" convention)
                 (const :tag "It may do anything" worst)))

(defcustom schemeslice-load-path nil
  "The directories to search for imports.
A relative one is under the project's root."
  :type '(repeat directory))

;; Directory-local values are read before the package is loaded.
;;;###autoload
(progn
  (dolist (option '(schemeslice-default-criterion schemeslice-dialect schemeslice-encoding))
    (put option 'safe-local-variable #'stringp))
  (dolist (option '(schemeslice-default-scope schemeslice-unknown))
    (put option 'safe-local-variable #'symbolp))
  (put 'schemeslice-load-path 'safe-local-variable
       (lambda (value) (and (proper-list-p value) (not (memq nil (mapcar #'stringp value)))))))

(defcustom schemeslice-opacity 0.45
  "How much of its colour dimmed code keeps, from 0 to 1.
If nil, all dimmed code has the colour of the face `schemeslice-dimmed'."
  :type '(choice number (const :tag "One colour" nil)))

(defcustom schemeslice-focus-delay 0.06
  "Seconds that point must rest before focus mode slices there.
The default is longer than a key's repeat, so that scrolling does
not flicker."
  :type 'number)

(defface schemeslice-dimmed
  '((((min-colors 88) (background dark)) :foreground "gray42" :weight normal)
    (((min-colors 88)) :foreground "gray62" :weight normal)
    (((min-colors 16) (background dark)) :foreground "brightblack" :weight normal)
    ;; Of eight colours, these two are what terminals draw as grey.
    (((min-colors 8) (background dark)) :foreground "black" :weight bold)
    (((min-colors 8)) :foreground "white" :weight normal)
    (t :slant italic))
  "Dimmed code.
Its colour shows only where `schemeslice-opacity' is nil, or the
display has too few colours to mix shades.")

(defface schemeslice-target
  '((((type graphic) (background dark)) :background "#1f3f63")
    (((min-colors 88) (background dark)) :background "#005f87")
    (((min-colors 88)) :background "#cfe5ff")
    (t :inverse-video t))
  "The expression that is sliced.")

(defface schemeslice-origin
  '((t :weight bold))
  "Code whose value flows into the target.")

(defface schemeslice-affected
  '((((type graphic) (background dark)) :background "#4a3220")
    (((min-colors 88) (background dark)) :background "#5f005f")
    (((min-colors 88)) :background "#ffe3c4")
    (t :underline t))
  "Code that the target affects, in a slice that goes both ways.")

(defface schemeslice-input
  '((t :underline t))
  "A parameter or outer variable that one call needs.")

(defface schemeslice-step
  '((((type graphic) (background dark)) :background "#55491a")
    (((min-colors 88) (background dark)) :background "#5f5f00")
    (((min-colors 88)) :background "#fff3a3")
    (t :inverse-video t))
  "The place that a list of steps, notes or inputs is showing.")

(defface schemeslice-fold
  '((t :inherit shadow :slant italic))
  "The words that stand for folded lines.")

(provide 'schemeslice-options)
;;; schemeslice-options.el ends here
