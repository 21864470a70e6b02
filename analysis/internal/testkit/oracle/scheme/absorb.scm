;;; Holes, and primitives that absorb them.

;; A hole is a procedure, so that calling it needs no help.
(define (hole . operands) hole)
(define (hole? value) (eq? value hole))

(define (holds-hole? value)
  (if (or (pair? value) (vector? value) (struct? value)) (search-for-hole value) (eq? value hole)))

(define (search-for-hole value)
  (define visited (make-hash-table))
  (define (first-visit? value)
    (and (not (hashq-ref visited value)) (hashq-set! visited value #t)))
  (let search ((value value))
    (cond ((pair? value) (and (first-visit? value) (or (search (car value)) (search (cdr value)))))
          ((vector? value) (and (first-visit? value) (any search (vector->list value))))
          ((record? value) (and (first-visit? value) (any search (opaque-parts value))))
          (else (hole? value)))))

;; How many leading operands a primitive looks at, and then only at their roots.
;; It stores or passes on the rest. A primitive not listed reads all it is given.
(define operands-inspected
  '((0 cons list vector values cons* box make-parameter make-promise eager make-struct/simple
       call/cc call-with-current-continuation call-with-escape-continuation call/ec dynamic-wind
       with-exception-handler raise raise-continuable raise-exception error with-parameters
       call-with-prompt abort-to-prompt make-fluid with-fluid* catch throw
       with-output-to-string call-with-output-string)
    (1 car cdr pair? null? not vector? vector-length make-vector make-list set-car! set-cdr!
       symbol? string? number? integer? char? boolean? procedure? real? rational? complex? bytevector?
       eof-object? exact-integer? keyword? array? port? input-port? output-port? record? parameter?
       box? unbox set-box! force promise? error-object? error? error-object-message error-object-irritants
       struct? struct-vtable vector->list vector-fill! fluid-ref fluid-set!
       hash-table? hash-table-size hash-table-keys hash-table-values hash-table->alist hash-table-copy
       hash-table-walk hash-table-fold hashtable? hashtable-size hashtable-keys hashtable-entries)
    (2 eq? eqv? vector-ref vector-set! struct-ref struct-set!
       hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete! hash-table-exists?
       hash-table-update! hash-table-update!/default hashtable-ref hashtable-set! hashtable-delete!
       hashtable-contains? hashtable-update! hash-ref hash-set! hash-remove! hashq-ref hashq-set!
       hashq-remove! hashv-ref hashv-set! hashv-remove! hash-get-handle hash-create-handle!
       hashq-get-handle hashq-create-handle! hash-count hash-for-each hash-map->list
       object-property set-object-property!)
    (5 vector-copy vector-copy! vector-append)))

;; The same, for the procedures that these ones make.
(define operands-inspected-by-result
  '((0 record-constructor) (1 record-predicate record-accessor record-modifier record-mutator)))

(define (row-of name table)
  (let ((row (find (lambda (row) (memq name (cdr row))) table)))
    (and row (car row))))

(define (absorbing-roots primitive count)
  (if (= count 0)
      primitive
      (case-lambda
        ((only) (if (eq? only hole) hole (primitive only)))
        (operands
         (let scan ((rest operands) (count count))
           (cond ((or (null? rest) (= count 0)) (apply primitive operands))
                 ((eq? (car rest) hole) hole)
                 (else (scan (cdr rest) (- count 1)))))))))

(define (absorbing-deeply primitive)
  (case-lambda
    ((only) (if (holds-hole? only) hole (primitive only)))
    ((a b) (if (or (holds-hole? a) (holds-hole? b)) hole (primitive a b)))
    (operands (if (any holds-hole? operands) hole (apply primitive operands)))))

;; Guile's versions of these return what they store, which no standard promises.
(define unspecified-results
  '(struct-set! record-modifier record-mutator set-box! hash-table-set! hash-table-delete! hash-table-update!
    hash-table-update!/default hashtable-set! hashtable-delete! hashtable-update!))

(define (as-specified name primitive)
  (if (memq name unspecified-results)
      (lambda operands (apply primitive operands) *unspecified*)
      primitive))

(define (absorbing-apply procedure . operands)
  (let ((spread (apply cons* operands)))
    (if (and (not (list? spread)) (hole? (if (pair? spread) (cdr (last-pair spread)) spread)))
        hole
        (apply procedure spread))))

;; A hole stands for as many values as the consumer needs.
(define (absorbing-call-with-values producer consumer)
  (call-with-values producer
    (case-lambda
      ((only) (if (hole? only)
                  (let ((arity (procedure-minimum-arity consumer)))
                    (apply consumer (make-list (if (caddr arity) (max 1 (car arity)) (car arity)) hole)))
                  (consumer only)))
      (results (apply consumer results)))))

;; Holds the procedures of library.scm, once they are loaded.
(define library-module (make-fresh-user-module))
(define library-names '())

(define (make-absorbing name primitive)
  (cond ((eq? name 'apply) absorbing-apply)
        ((eq? name 'call-with-values) absorbing-call-with-values)
        ((memq name library-names) (module-ref library-module name))
        ((row-of name operands-inspected) => (lambda (count) (absorbing-roots (as-specified name primitive) count)))
        ((row-of name operands-inspected-by-result)
         => (lambda (count)
              (lambda operands (absorbing-roots (as-specified name (apply primitive operands)) count))))
        (else (absorbing-deeply primitive))))

;; One wrapper for each primitive keeps eq? true of it.
(define wrappers (make-hash-table))

(define (absorbing name primitive)
  (or (hashq-ref wrappers primitive)
      (hashq-set! wrappers primitive (make-absorbing name primitive))))
