;;; Runs programs under Guile, with holes or as they stand.

(use-modules (language tree-il) (srfi srfi-1) (rnrs bytevectors)
             ((srfi srfi-69) #:prefix srfi:) ((scheme lazy) #:prefix lazy:))

(define (new-table) (make-hash-table))
(define table-ref hashq-ref)
(define table-set! hashq-set!)
(define program-module #f)

(define (opaque-kind value)
  (cond ((hole? value) '<hole>)
        ((procedure? value) '<procedure>)
        ((record? value) (record-type-name (record-type-descriptor value)))
        ((port? value) '<port>)
        ((or (keyword? value) (unspecified? value) (eof-object? value)) value)
        (else '<other>)))

(define (in-key-order entries)
  (list (sort entries (lambda (a b) (string<? (object->string (car a)) (object->string (car b)))))))

(define (opaque-parts value)
  (cond ((hash-table? value) (in-key-order (hash-map->list cons value)))
        ((srfi:hash-table? value) (in-key-order (srfi:hash-table->alist value)))
        ;; Whether a promise has been forced is no part of its value.
        ((and (record? value) (not (lazy:promise? value)))
         (map (lambda (i) (struct-ref value i))
              (iota (length (record-type-fields (record-type-descriptor value))))))
        (else '())))

(define (table-entries value)
  (cond ((hash-table? value) (hash-map->list cons value))
        ((srfi:hash-table? value) (srfi:hash-table->alist value))
        (else '())))

(define (read-field accessor value)
  (or (false-if-exception (list ((module-ref program-module accessor) value))) '()))

(define fuel-left 0)
(define watching? #f)
(define stop-tag (make-prompt-tag))

;; Ends the run. The after thunks that it passes see nothing more.
(define (stop! failure)
  (let ((failure (if (and printed-in-time watching?) "" failure)))
    (set! see-values? #f)
    (set! watching? #f)
    (abort-to-prompt stop-tag failure)))

(define (burn!)
  (when (and printed-in-time watching?) (stop! ""))
  (set! fuel-left (- fuel-left 1))
  (when (< fuel-left 0) (stop! "it does not end")))

;; Guile would go on reading the file inside the library.
(define (leave-library! form)
  (when (and (pair? form) (memq (car form) '(define-library library)))
    (set-current-module program-module)))

;; A plain run burns fuel too, and its assignment to a primitive must not reach
;; later runs.
(define (confine node)
  (when (toplevel-set? node)
    (let ((primitive (primitive-in (module-variable (current-module) (toplevel-set-name node)))))
      (when primitive (module-define! (current-module) (toplevel-set-name node) primitive))))
  (if (lambda-case? node) (rewrite-clause node) node))

(define (evaluate-plain form)
  (call-with-values (lambda () (primitive-eval (post-order confine (macroexpand form))))
    (lambda results (leave-library! form) (apply values results))))

(define (run-with-holes forms probes)
  (unless (null? forms)
    (let* ((probe (and (pair? probes) (not (equal? (car probes) (car forms))) (macroexpand (car probes))))
           (tree (macroexpand (car forms))))
      (when probe (mark-target! probe tree))
      (primitive-eval (rewrite tree))
      (leave-library! (car forms))
      (run-with-holes (cdr forms) (if (pair? probes) (cdr probes) '())))))

(define (describe-failure e)
  (if (exception? e)
      (call-with-output-string (lambda (port) (print-exception port #f (exception-kind e) (exception-args e))))
      "it raises a value that nothing catches"))

;; A library keeps its name from run to run, and must not keep its definitions.
(define (forget-program!)
  (hash-for-each (lambda (variable module)
                   (unless (eq? module library-module) (hash-clear! (module-obarray module))))
                 program-variables)
  (hash-clear! program-variables)
  (forget-calls!)
  (set! marked-global #f))

(define (run mode text probe fuel)
  (set! fuel-left fuel)
  (set! watching? #t)
  (set! program-module (fresh-module))
  (let ((failure
         (call-with-prompt stop-tag
           (lambda ()
             (with-exception-handler (lambda (e) (stop! (describe-failure e)))
               (lambda ()
                 (set-current-module program-module)
                 (if (eq? mode 'plain)
                     (run-plain (read-forms text) evaluate-plain)
                     (run-with-holes (read-forms text) (read-forms probe)))
                 "")))
           (lambda (continuation failure) failure))))
    (forget-program!)
    (list failure (- fuel fuel-left))))

(define (load-library! file)
  (let ((forms (read-forms (call-with-input-file file (@ (ice-9 textual-ports) get-string-all))))
        (name-of (lambda (form) (if (pair? (cadr form)) (caadr form) (cadr form)))))
    (module-use! library-module dialect)
    (set-current-module library-module)
    (for-each (lambda (form) (claim-variable! library-module (name-of form))) forms)
    (set! fuel-left (length forms))
    (run-with-holes forms '())
    (set! library-names (map name-of forms))))

(define (main)
  (set-port-encoding! (current-input-port) "UTF-8")
  (set-port-encoding! (current-output-port) "UTF-8")
  (for-each read-enable '(r7rs-symbols r6rs-hex-escapes hungry-eol-escapes))
  (read-disable 'positions)
  (load-library! "library.scm")
  (serve run force-output))
