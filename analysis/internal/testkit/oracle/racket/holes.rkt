#lang racket/base
;; Reads a list of runs as JSON, and writes their outcomes. See racket.go.

(require json racket/list racket/port syntax/kerncase)

(define hole #s(hole))
(define (hole? value) (equal? (prefab-struct-key value) 'hole))

(define (holds-hole? value)
  (cond [(hole? value) #t]
        [(pair? value) (or (holds-hole? (car value)) (holds-hole? (cdr value)))]
        [else #f]))

;;; Calls that absorb.

;; These store a hole, in any operand from this place on.
(define first-stored
  #hasheq((cons . 0) (list . 0) (list* . 0) (vector . 0) (box . 0) (values . 0) (void . 0)
          (raise . 0) (hash . 0) (make-parameter . 0) (in-value . 0) (make-vector . 1) (set-box! . 1)
          (vector-set! . 2) (unsafe-vector*-set! . 2) (hash-set . 2) (hash-set! . 2)
          (extend-parameterization . 2) (apply . 1)))

;; A procedure of the library may also meet a hole as the tail of a list.
(define (call-library name procedure . operands)
  (define inspected (take operands (min (length operands) (hash-ref first-stored name (length operands)))))
  (cond [(ormap hole? inspected) hole]
        [(ormap holds-hole? inspected)
         (with-handlers ([exn:fail:contract? (lambda (_) hole)]) (apply procedure operands))]
        [else (apply procedure operands)]))

(define (call procedure . operands)
  (cond [(hole? procedure) hole]
        [(struct-mutator-procedure? procedure) (apply call-library 'set-box! procedure operands)]
        [(or (primitive? procedure) (struct-accessor-procedure? procedure) (struct-predicate-procedure? procedure))
         (apply call-library (object-name procedure) procedure operands)]
        [else (apply procedure operands)]))

;; A hole stands for any number of values.
(define (spread count produce)
  (call-with-values produce
                    (lambda results
                      (apply values (if (equal? results (list hole)) (make-list count hole) results)))))

;;; Rewriting an expanded module. The procedures above go into it as constants.

(define (library-name operator)
  (define binding (and (identifier? operator) (identifier-binding operator)))
  (and (pair? binding)
       (let-values ([(path _) (module-path-index-split (car binding))]) (and path (cadr binding)))))

(define (rewrite-all forms) (map rewrite (syntax->list forms)))

(define (rewrite-binding names value)
  (define count (length (syntax->list names)))
  (list names (if (= count 1) (rewrite value) #`(#%plain-app '#,spread '#,count (#%plain-lambda () #,(rewrite value))))))

(define (rewrite-bindings names values) (map rewrite-binding (syntax->list names) (syntax->list values)))

(define (unless-hole value body)
  #`(let-values ([(v) #,(rewrite value)]) (if (#%plain-app '#,hole? v) v #,(body #'v))))

(define (rewrite form)
  (define (rebuild . parts) (datum->syntax form (cons (car (syntax-e form)) (apply list* parts)) form form))
  (kernel-syntax-case form #f
    [(define-values names value) (rebuild (rewrite-binding #'names #'value))]
    [(#%plain-lambda formals . body) (rebuild #'formals (rewrite-all #'body))]
    [(case-lambda [formals . body] ...)
     (rebuild (map cons (syntax->list #'(formals ...)) (map rewrite-all (syntax->list #'(body ...)))))]
    [(let-values ([names value] ...) . body)
     (rebuild (rewrite-bindings #'(names ...) #'(value ...)) (rewrite-all #'body))]
    [(letrec-values ([names value] ...) . body)
     (rebuild (rewrite-bindings #'(names ...) #'(value ...)) (rewrite-all #'body))]
    [(if test then otherwise)
     (unless-hole #'test (lambda (v) #`(if #,v #,(rewrite #'then) #,(rewrite #'otherwise))))]
    [(with-continuation-mark key mark body)
     (unless-hole #'mark (lambda (v) #`(with-continuation-mark key #,v #,(rewrite #'body))))]
    [(begin . body) (rebuild (rewrite-all #'body))]
    [(begin0 . body) (rebuild (rewrite-all #'body))]
    [(#%expression . body) (rebuild (rewrite-all #'body))]
    [(set! name . value) (rebuild #'name (rewrite-all #'value))]
    [(#%plain-app operator . operands)
     (let ([name (library-name #'operator)] [parts (cons (rewrite #'operator) (rewrite-all #'operands))])
       (if name
           #`(#%plain-app '#,call-library '#,name #,@parts)
           #`(#%plain-app '#,call #,@parts)))]
    [_ form]))

(define (rewrite-module expanded)
  (syntax-case expanded ()
    [(head name language (module-begin . body))
     (datum->syntax expanded (list #'head #'name #'language (cons #'module-begin (rewrite-all #'body))))]))

;;; Running.

(define watched (make-hasheq))

(define (watch name part produce)
  (call-with-values
   produce
   (lambda results
     (define (view value)
       (cond [(or (eq? part 'all) (hole? value)) value]
             [(pair? value) (list (if (eq? part 'car) (car value) (cdr value)))]
             [else 'atom]))
     (define seen (if (and (not (eq? part 'all)) (> (length results) 1)) 'several (map view results)))
     (hash-update! watched (string->symbol name) (lambda (all) (cons (plain (format "~s" seen)) all)) '())
     (apply values results))))

;; Rewriting changes the names that Racket infers for procedures.
(define (plain text) (regexp-replace* #rx"#<procedure[^>]*>" text "#<procedure>"))

(define (declare-support)
  (eval `(module watching racket/base (provide %watch) (define %watch ',watch)))
  ;; No contract of these programs fails, and one that is given a hole does not.
  (eval '(module uncontracted racket/base
           (provide define/contract)
           (define-syntax-rule (define/contract header contract body ...) (define header body ...)))))

(define (perform text holes?)
  (define name (gensym))
  (define source
    `(module ,name racket
       (require 'watching ,@(if holes? '('uncontracted) '()))
       ,@(port->list read (open-input-string text))))
  (eval (if holes? (rewrite-module (expand source)) source))
  (dynamic-require `',name #f))

;; Many times what the slowest run takes on a busy machine.
(define patience 30)

(define (outcome run)
  (define output (open-output-string))
  (define failure "it did not end")
  (define print-value (current-print))
  (hash-clear! watched)
  (define worker
    (parameterize ([current-output-port output]
                   [current-error-port (open-output-nowhere)]
                   [current-print (lambda (value) (unless (hole? value) (print-value value)))])
      (thread (lambda ()
                (set! failure
                      (with-handlers ([(lambda (_) #t) (lambda (e) (if (exn? e) (exn-message e) (format "raised ~s" e)))])
                        (perform (hash-ref run 'text) (hash-ref run 'holes))
                        ""))))))
  (sync/timeout patience worker)
  (kill-thread worker)
  (hasheq 'output (plain (get-output-string output))
          'watched (for/hasheq ([(name all) watched]) (values name (reverse all)))
          'failure failure))

(module+ main
  ;; Each program runs once, so interpreting it is faster than compiling it.
  (parameterize ([current-namespace (make-base-namespace)] [current-compile-target-machine #f])
    (declare-support)
    (write-json (map outcome (read-json)))))
