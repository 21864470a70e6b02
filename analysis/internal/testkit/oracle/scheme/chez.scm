;;; Runs programs under Chez Scheme, as they stand.

(define (new-table) (make-eq-hashtable))
(define table-ref eq-hashtable-ref)
(define table-set! eq-hashtable-set!)
(define dialect (copy-environment (scheme-environment)))
(define program-environment #f)

(define (opaque-kind value)
  (cond ((procedure? value) '<procedure>)
        ((record? value) (record-type-name (record-rtd value)))
        (else '<other>)))

(define (opaque-parts value)
  (cond ((hashtable? value)
         (list (vector-sort (lambda (a b) (string<? (format "~s" (car a)) (format "~s" (car b))))
                            (hashtable-cells value))))
        ((box? value) (list (unbox value)))
        ((and (record? value) (not (condition? value)))
         (let ((type (record-rtd value)))
           (map (lambda (i) ((record-accessor type i) value))
                (iota (vector-length (record-type-field-names type))))))
        (else '())))

(define (table-entries value)
  (if (hashtable? value) (vector->list (hashtable-cells value)) '()))

(define (read-field accessor value)
  (guard (e (#t '())) (list ((top-level-value accessor program-environment) value))))

;; The parts of R7RS and the SRFIs that Chez lacks or spells otherwise.
(define portability
  '((define-syntax define-modifier
      (syntax-rules ()
        ((_ type field) (begin))
        ((_ type field set) (define set (#%csv7:record-field-mutator type 'field)))))
    (define-syntax define-record-type
      (syntax-rules ()
        ((_ type (make given ...) is? (field get . set) ...)
         (begin
           (define type (make-record-type-descriptor 'type #f #f #f #f '#((mutable field) ...)))
           (define make
             (let ((construct (record-constructor (make-record-constructor-descriptor type #f #f))) (field #f) ...)
               (lambda (given ...) (construct field ...))))
           (define is? (record-predicate type))
           (define get (#%csv7:record-field-accessor type 'field)) ...
           (define-modifier type field . set) ...))
        ((_ form ...) (r6rs-record form ...))))
    (define (error message . irritants) (apply #%error #f (format "~a" message) irritants))
    (define error-object? error?)
    (define error-object-message condition-message)
    (define (error-object-irritants e) (if (irritants-condition? e) (condition-irritants e) '()))
    (define (make-promise value) (delay value))
    (define (get-output-string port)
      (let ((text (#%get-output-string port))) (put-string port text) text))
    (define (square x) (* x x))
    (define (fold f seed items) (fold-left (lambda (seed item) (f item seed)) seed items))
    (define (append-map f items) (apply append (map f items)))
    (define (make-hash-table) (make-hashtable equal-hash equal?))
    (define hash-table-set! hashtable-set!)
    (define hash-table-ref/default hashtable-ref)
    (define hash-table-update!/default hashtable-update!)
    (define hash-table-delete! hashtable-delete!)
    (define hash-table-size hashtable-size)))

;; The interpreter, with no optimiser, orders operands alike in every program.
(define (evaluate form)
  (parameterize ((run-cp0 (lambda (optimise form) form)))
    (interpret form program-environment)))

;; Copying only the names that a program mentions makes a run several times quicker.
(define (symbols-in-use text)
  (let gather ((datum (guard (e (#t '())) (read-forms text))) (found '()))
    (cond ((pair? datum) (gather (car datum) (gather (cdr datum) found)))
          ((vector? datum) (gather (vector->list datum) found))
          ((and (symbol? datum) (not (memq datum found))) (cons datum found))
          (else found))))

(define (run mode text probe fuel)
  (set! program-environment (copy-environment dialect #t (symbols-in-use text)))
  (let ((ending (run-forms text fuel)))
    (set-timer 0)
    ending))

;; The dialect stands in for the R7RS libraries, which Chez lacks.
(define (imports-r7rs? form)
  (and (pair? form) (eq? (car form) 'import)
       (for-all (lambda (name) (and (pair? name) (eq? (car name) 'scheme))) (cdr form))))

;; The timer also ticks for the calls inside the expander and the interpreter.
(define ticks-per-call 20)

(define (run-forms text fuel)
  (call/cc
   (lambda (finish)
     (timer-interrupt-handler (lambda () (finish '("it does not end" 0))))
     (set-timer (* fuel ticks-per-call))
     (define-top-level-value 'exit (lambda status (finish '("" 0))) program-environment)
     (with-exception-handler
      (lambda (e)
        (unless (warning? e)
          (finish (list (with-output-to-string (lambda () (display-condition e))) 0))))
      (lambda () (run-plain (remp imports-r7rs? (read-forms text)) evaluate) '("" 0))))))

(define (main)
  (set! program-environment dialect)
  (evaluate '(import (rename (only (rnrs) define-record-type) (define-record-type r6rs-record))))
  (for-each evaluate portability)
  (serve run flush-output-port))
