;;; schemeslice.el --- Dim the Scheme code that cannot affect a value  -*- lexical-binding: t; -*-

;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages, lisp, tools

;;; Commentary:

;; Open a Scheme file and type `M-x schemeslice'.  All the code that
;; cannot affect the expression at point fades, and the slice follows
;; point.  `C-c / ?' then lists the other commands.
;;
;; The package talks to the schemeslice server over a connection of its
;; own, so it runs beside Geiser, racket-mode, eglot and lsp-mode.  The
;; server reads your code and never runs it.

;;; Code:

(require 'easymenu)
(require 'schemeslice-explain)
(require 'schemeslice-export)
(require 'schemeslice-kept)
(require 'schemeslice-pick)
(require 'schemeslice-start)
(require 'schemeslice-status)

;; Last in the list, so that any mode made for these files comes first.
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.\\(?:sl[ds]\\|sps\\|rkt\\)\\'" . scheme-mode) t)

(defconst schemeslice--commands
  '(("/" schemeslice "Follow point" :style toggle :selected schemeslice-focus-mode)
    ("." schemeslice-pin "Pin" :style toggle :selected schemeslice--pinned :active schemeslice-focus-mode)
    ("s" schemeslice-slice "Slice on a part...")
    ("f" schemeslice-forward "Slice forward")
    ("b" schemeslice-both-ways "Slice both ways")
    ("c" schemeslice-clear "Clear" :active schemeslice--view)
    ("+" schemeslice-widen "Widen the scope" :active schemeslice--view)
    ("-" schemeslice-narrow "Narrow the scope" :active schemeslice--view)
    ("v" schemeslice-choose-scope "Choose the scope..." :active schemeslice--view)
    ("w" schemeslice-why "Why is this kept?" :active schemeslice--view)
    ("i" schemeslice-inputs "List inputs" :active schemeslice--view)
    ("o" schemeslice-origins "List origins" :active schemeslice--view)
    ("a" schemeslice-notes "List assumptions" :active schemeslice--view)
    ("d" schemeslice-describe "Describe the slice" :active schemeslice--view)
    ("n" schemeslice-next-kept "Next kept code" :active schemeslice--view)
    ("p" schemeslice-previous-kept "Previous kept code" :active schemeslice--view)
    ("h" schemeslice-fold-mode "Hide dimmed lines" :style toggle :selected schemeslice-fold-mode
     :active schemeslice--view)
    ("e" schemeslice-export "Export as a program" :active schemeslice--view)
    ("?" schemeslice-help "Keys and colours"))
  "Each command's key after the prefix, its name, and the rest of its menu item.")

(defvar schemeslice-command-map
  (let ((map (make-sparse-keymap)))
    (pcase-dolist (`(,key ,command) schemeslice--commands)
      (define-key map key command))
    map)
  "The keymap that `schemeslice-keymap-prefix' leads to.")
(defalias 'schemeslice-command-map schemeslice-command-map)

(defvar schemeslice-repeat-map
  (let ((map (make-sparse-keymap)))
    (dolist (key '("+" "-" "n" "p") map)
      (define-key map key (lookup-key schemeslice-command-map key))
      (put (lookup-key map key) 'repeat-map 'schemeslice-repeat-map)))
  "The keys that repeat without the prefix under `repeat-mode'.")

(defvar schemeslice-mode-map (make-sparse-keymap)
  "Keymap of `schemeslice-mode'.")

(easy-menu-define nil schemeslice-mode-map "Menu of `schemeslice-mode'."
  (cons "Slice" (mapcar (pcase-lambda (`(,_ ,command ,label . ,rest)) (apply #'vector label command rest))
                        schemeslice--commands)))

(defcustom schemeslice-keymap-prefix "C-c /"
  "The prefix key of `schemeslice-mode', as for `kbd', or nil for none.
Set it through Customize, or before the package is loaded."
  :group 'schemeslice
  :type '(choice string (const :tag "None" nil))
  :set (lambda (option prefix)
         (dolist (old (where-is-internal 'schemeslice-command-map (list schemeslice-mode-map)))
           (define-key schemeslice-mode-map old nil))
         (when prefix
           (define-key schemeslice-mode-map (kbd prefix) 'schemeslice-command-map))
         (set-default option prefix)))

;;;###autoload
(define-minor-mode schemeslice-mode
  "Give the buffer the keys, the menu and the status of schemeslice.
Any command that slices turns this on.  The server starts at the
first slice, and turning this off takes the buffer from it.

\\{schemeslice-mode-map}"
  :group 'schemeslice
  :lighter (:eval (schemeslice--lighter))
  (if schemeslice-mode
      (progn
        (add-hook 'clone-indirect-buffer-hook #'schemeslice--disown nil t)
        ;; Last, so that another package's documentation comes first.
        (add-hook 'eldoc-documentation-functions #'schemeslice--eldoc 90 t)
        (when (and global-eldoc-mode (not (local-variable-p 'eldoc-mode)))
          (eldoc-mode 1)))
    (remove-hook 'clone-indirect-buffer-hook #'schemeslice--disown t)
    (remove-hook 'eldoc-documentation-functions #'schemeslice--eldoc t)
    (schemeslice--close)))

(defun schemeslice--disown ()
  "Rid a new indirect buffer of what it has copied from its base's slice."
  (schemeslice--widely
    (dolist (overlay (overlays-in (point-min) (point-max)))
      (when (overlay-get overlay 'schemeslice)
        (delete-overlay overlay))))
  (mapc #'kill-local-variable
        '(schemeslice--overlays schemeslice--view schemeslice--question schemeslice--asked-at
                                schemeslice-focus-mode schemeslice-fold-mode)))

(defun schemeslice--turn-on ()
  "Turn on `schemeslice-mode' if the buffer is Scheme."
  (when (apply #'derived-mode-p schemeslice-major-modes)
    (schemeslice-mode 1)))

;;;###autoload
(define-globalized-minor-mode global-schemeslice-mode schemeslice-mode schemeslice--turn-on
  :group 'schemeslice)

;;;###autoload
(defun schemeslice-help ()
  "Show the keys of schemeslice, and what its colours mean."
  (interactive)
  (with-help-window "*schemeslice help*"
    (with-current-buffer standard-output
      (pcase-dolist (`(,_ ,command ,label) schemeslice--commands)
        (let ((key (where-is-internal command (list schemeslice-mode-map) t)))
          (insert (format-message "%-10s %-22s `%s'\n" (if key (key-description key) "") label command))))
      (insert "\n")
      (pcase-dolist (`(,face ,meaning)
                     '((schemeslice-target "the expression that is sliced")
                       (schemeslice-dimmed "cannot affect it")
                       (schemeslice-origin "its value flows into the target")
                       (schemeslice-input "what the call needs from outside")
                       (schemeslice-affected "the target affects it, in a slice both ways")))
        (let ((name (string-remove-prefix "schemeslice-" (symbol-name face))))
          (insert (propertize name 'font-lock-face face 'face face)
                  (make-string (- 11 (length name)) ?\s) meaning "\n"))))))

;;;###autoload
(defun schemeslice-shutdown ()
  "End the server, and with it every slice.
The next slice starts it again."
  (interactive)
  (schemeslice--stop))

(add-hook 'schemeslice--opened-hook #'schemeslice-mode)

(provide 'schemeslice)
;;; schemeslice.el ends here
