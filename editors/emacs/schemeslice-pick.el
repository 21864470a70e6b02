;;; schemeslice-pick.el --- Commands that choose a slice  -*- lexical-binding: t; -*-

;;; Commentary:

;; The commands that set a target, a criterion, a direction or a scope.
;; Their completions show how much each choice would keep.

;;; Code:

(require 'schemeslice-question)

(defvar schemeslice-criterion-history nil
  "The criteria that have been sliced on.")

(defun schemeslice--choose (prompt choices strict history default)
  "Read one of CHOICES, an alist of names and remarks, in their own order.
PROMPT, HISTORY and DEFAULT are as for `completing-read'.  Unless
STRICT, any text will do."
  (let* ((width (apply #'max (mapcar (lambda (choice) (string-width (car choice))) choices)))
         (annotate (lambda (name)
                     (concat (make-string (- (+ width 2) (string-width name)) ?\s)
                             (cdr (assoc name choices))))))
    (completing-read
     (format-prompt prompt default)
     (lambda (text predicate action)
       (if (eq action 'metadata)
           `(metadata (annotation-function . ,annotate)
                      (display-sort-function . identity) (cycle-sort-function . identity))
         (complete-with-action action choices text predicate)))
     nil strict nil history default)))

(defun schemeslice--criterion-choices (offer)
  "Return the parts in the server's OFFER, then recent criteria, with remarks."
  (seq-uniq
   (append (mapcar (lambda (part)
                     (cons (plist-get part :criterion)
                           (schemeslice--tally (append part offer))))
                   (plist-get offer :criteria))
           (mapcar (lambda (recent) (cons recent "recent")) (seq-take schemeslice-criterion-history 5))
           '(("output" . "all that the program prints")))
   (lambda (one other) (equal (car one) (car other)))))

(defun schemeslice--read-criterion (place)
  "Read a criterion for the target at PLACE, or for the default one if nil."
  (let ((offer (condition-case nil
                   (schemeslice--execute "criteria" place :scope (plist-get (schemeslice--question) :scope))
                 ;; The criterion "output" needs no target.
                 (user-error (schemeslice--prepare) nil)))
        (minibuffer-local-completion-map (copy-keymap minibuffer-local-completion-map)))
    ;; Record accessors may end in a question mark, and criteria hold spaces.
    (define-key minibuffer-local-completion-map "?" nil)
    (define-key minibuffer-local-completion-map " " nil)
    (schemeslice--choose
     (if offer
         ;; The prompt is a format string.
         (format "Slice %s on" (string-replace "%" "%%" (schemeslice--shorten
                                                         (plist-get (plist-get offer :target) :description) 32)))
       "No expression at point; slice on")
     (schemeslice--criterion-choices offer) nil 'schemeslice-criterion-history
     (if offer schemeslice-default-criterion "output"))))

;;;###autoload (autoload 'schemeslice-slice "schemeslice" nil t)
(defun schemeslice-slice (criterion &optional default-target)
  "Dim the code that cannot affect a part of the value at point.
CRITERION names the part, such as \"all\", \"car\" or \"each.cdr\";
completion offers the parts that the value can have.

With a prefix argument DEFAULT-TARGET, slice the file's last
expression; failing that the result of main, or all that it defines."
  (interactive (list (schemeslice--read-criterion (unless current-prefix-arg (schemeslice--place-meant)))
                     current-prefix-arg))
  (schemeslice--ask (schemeslice--question :criterion criterion :direction "backward" :within nil)
                    (unless default-target (schemeslice--place-meant))))

;;;###autoload (autoload 'schemeslice-forward "schemeslice" nil t)
(defun schemeslice-forward ()
  "Dim the code that the expression at point cannot affect."
  (interactive)
  (schemeslice--ask (schemeslice--question :direction "forward" :within nil) (schemeslice--place-meant)))

;;;###autoload (autoload 'schemeslice-both-ways "schemeslice" nil t)
(defun schemeslice-both-ways ()
  "Show what affects the expression at point, and what it affects.
The latter has the face `schemeslice-affected'."
  (interactive)
  (schemeslice--ask (schemeslice--question :criterion "all" :direction "both" :within nil)
                    (schemeslice--place-meant)))

(defun schemeslice--rescope (scope within)
  "Ask the buffer's question again in SCOPE, and WITHIN that procedure if any."
  (schemeslice--ask (schemeslice--question :scope scope :within within)
                    (and schemeslice--asked-at (marker-position schemeslice--asked-at))))

(defun schemeslice--step-scope (count)
  "Widen the scope of the slice COUNT times, or narrow it if that is negative."
  (let* ((view (schemeslice--expect-view))
         (slice (schemeslice--view-slice view))
         (enclosing (plist-get slice :enclosing))
         (widest (length enclosing))
         (now (or (cl-position (plist-get (plist-get slice :procedure) :range) enclosing
                               :key (lambda (procedure) (plist-get procedure :range)) :test #'equal)
                  widest))
         (next (max 0 (min widest (+ now count)))))
    (when (= next now)
      (user-error (cond ((> count 0) "The scope is the whole program already")
                        ((= widest 0) "The target is in no procedure, so it has no narrower scope")
                        (t "The scope is one call of the innermost procedure already"))))
    (with-current-buffer (schemeslice--view-owner view)
      (schemeslice--rescope (if (= next widest) "program" "procedure")
                            (and (< 0 next widest) (plist-get (aref enclosing next) :name))))))

;;;###autoload (autoload 'schemeslice-widen "schemeslice" nil t)
(defun schemeslice-widen (&optional count)
  "Widen the scope COUNT times: to the enclosing procedure, and then the program."
  (interactive "p")
  (schemeslice--step-scope (or count 1)))

;;;###autoload (autoload 'schemeslice-narrow "schemeslice" nil t)
(defun schemeslice-narrow (&optional count)
  "Narrow the scope COUNT times, towards one call of the innermost procedure."
  (interactive "p")
  (schemeslice--step-scope (- (or count 1))))

;;;###autoload (autoload 'schemeslice-choose-scope "schemeslice" nil t)
(defun schemeslice-choose-scope ()
  "Choose the scope of the slice, seeing how much each would keep."
  (interactive)
  (with-current-buffer (schemeslice--view-owner (schemeslice--expect-view))
    (let* ((offer (apply #'schemeslice--execute "criteria"
                         (and schemeslice--asked-at (marker-position schemeslice--asked-at))
                         (schemeslice--arguments (schemeslice--question))))
           (scopes (mapcar (lambda (scope) (cons (schemeslice--scope-name (plist-get scope :procedure)) scope))
                           (plist-get offer :scopes)))
           (choices (mapcar (pcase-lambda (`(,name . ,scope))
                              (cons name (schemeslice--tally (or (plist-get scope :procedure) (append scope offer)))))
                            scopes))
           (chosen (cdr (assoc (schemeslice--choose "Scope" choices t nil (caar scopes)) scopes))))
      (schemeslice--rescope (plist-get chosen :scope) (plist-get chosen :within)))))

(provide 'schemeslice-pick)
;;; schemeslice-pick.el ends here
