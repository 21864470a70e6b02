;;; The Scheme that programs see under Guile: its own, with R7RS-small and the
;;; usual SRFIs on top, and forms whose stock expansions would inspect a hole.

(define dialect
  (let ((module (make-fresh-user-module)))
    (for-each
     (lambda (name)
       (module-for-each (lambda (symbol variable) (module-add! module symbol variable))
                        (resolve-interface name)))
     '((rnrs hashtables) (rnrs lists) (rnrs sorting) (ice-9 match) (ice-9 receive) (srfi srfi-1) (srfi srfi-2)
       (srfi srfi-26) (srfi srfi-69) (srfi srfi-111) (scheme base) (scheme char) (scheme lazy) (scheme time)))
    (module-remove! module 'exit)
    module))

;; make-hash-table is SRFI 69's, so Guile's own procedures must see through it.
(for-each (lambda (name)
            (let ((primitive (module-ref the-root-module name)))
              (module-define! dialect name
                              (lambda operands
                                (apply primitive
                                       (map (lambda (x) (if (srfi:hash-table? x) (struct-ref x 0) x)) operands))))))
          '(hash-ref hash-set! hash-remove! hashq-ref hashq-set! hashq-remove! hashv-ref hashv-set! hashv-remove!
            hash-get-handle hash-create-handle! hashq-get-handle hashq-create-handle!
            hash-count hash-fold hash-for-each hash-map->list))

;; A jump within a dynamic-wind makes Guile 3.0.8 leave and re-enter the innermost
;; extent that both ends share, so that extent is made one that nothing can see.
(module-add! dialect 'dynamic-wind
             (let ((padding (make-fluid)))
               (make-variable (lambda (before body after)
                                (dynamic-wind before (lambda () (with-fluids ((padding #t)) (body))) after)))))

(define own-forms (make-fresh-user-module))
(module-use! own-forms dialect)

(define own-form-names '(define-record-type guard parameterize delay-force cons-stream fluid-let))

(for-each
 (lambda (form) (eval form own-forms))
 '(;; Guile makes accessors macros, which cannot be used before their definition.
   (define-syntax define-record-type
     (lambda (form)
       (syntax-case form ()
         ((_ type (make given ...) is? (field get . set) ...)
          (identifier? #'is?)
          #'(begin
              (define type (make-record-type 'type '(field ...)))
              (define make
                (let ((construct (record-constructor type)) (field #f) ...)
                  (lambda (given ...) (construct field ...))))
              (define is? (record-predicate type))
              (define get (record-accessor type 'field)) ...
              (define-modifier type field . set) ...))
         ((_ . clauses) #'((@ (rnrs records syntactic) define-record-type) . clauses)))))

   (define-syntax define-modifier
     (syntax-rules ()
       ((_ type field) (begin))
       ((_ type field set) (define set (record-modifier type 'field)))))

   ;; As R7RS has it, the clauses are tested after leaving the body.
   (define-syntax guard
     (syntax-rules ()
       ((_ (name clause ...) body ...)
        ((call/cc
          (lambda (leave)
            (with-exception-handler
             (lambda (name)
               ((call/cc
                 (lambda (return)
                   (leave (lambda ()
                            (guard-clauses (return (lambda () (raise-continuable name))) clause ...)))))))
             (lambda ()
               (call-with-values (lambda () body ...)
                 (lambda results (lambda () (apply values results))))))))))))

   (define-syntax guard-clauses
     (syntax-rules (else)
       ((_ otherwise clause ... (else body ...)) (cond clause ... (else body ...)))
       ((_ otherwise clause ...) (cond clause ... (else otherwise)))))

   (define-syntax parameterize
     (syntax-rules ()
       ((_ ((parameter value) ...) body ...)
        (with-parameters (list parameter ...) (list value ...) (lambda () body ...)))))

   ;; What is not a parameter is a hole, and binding it changes nothing.
   (define (with-parameters parameters settings body)
     (cond ((null? parameters) (body))
           ((parameter? (car parameters))
            ((@ (guile) parameterize) (((car parameters) (car settings)))
             (with-parameters (cdr parameters) (cdr settings) body)))
           (else (with-parameters (cdr parameters) (cdr settings) body))))

   (define-syntax delay-force (syntax-rules () ((_ promise) (delay (force promise)))))
   (define-syntax cons-stream (syntax-rules () ((_ head tail) (cons head (delay tail)))))

   (define-syntax fluid-let
     (syntax-rules ()
       ((_ () body ...) (let () body ...))
       ((_ ((name value) binding ...) body ...)
        (let* ((other value)
               (swap! (lambda () (let ((held name)) (set! name other) (set! other held)))))
          (dynamic-wind swap! (lambda () (fluid-let (binding ...) body ...)) swap!)))))))

(define (fresh-module)
  (let ((module (make-fresh-user-module)))
    (module-use! module dialect)
    ;; Being local, these win over whatever the program imports.
    (for-each (lambda (name) (module-define! module name (module-ref own-forms name))) own-form-names)
    (module-define! module 'exit (lambda status (stop! "")))
    module))
