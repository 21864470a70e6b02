;;; Forms of Guile, Chez, Chicken and Gambit.

(define-syntax rec
  (syntax-rules ()
    ((_ (name . formals) body ...) (letrec ((name (lambda formals body ...))) name))
    ((_ name value) (letrec ((name value)) name))))

;; The tests keep the fluids, without which the body does not run. A write is
;; undone afterwards, so it is under a test too.
(define-syntax with-fluids
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ ((fluid value) others ...) body ...)
     (let ((f fluid) (v value))
       (if (%stop? f) (fluid-set! f v))
       (if f (with-fluids (others ...) body ...))))))

(define-syntax handle-exceptions
  (syntax-rules ()
    ((_ name handler body ...) (%try (%thunk body ...) (lambda (name) handler)))))

(define-syntax condition-case
  (syntax-rules ()
    ((_ body clause ...) (%try (%thunk body) (lambda (raised) (%condition-clauses raised clause ...))))))

;; Which kinds a condition has may depend on all of it.
(define-syntax %condition-clauses
  (syntax-rules (else)
    ((_ raised) (%raise raised))
    ((_ raised (else body ...)) (let () body ...))
    ((_ raised ((kind ...) body ...) others ...)
     (if (%boolean raised '(kind ...)) (let () body ...) (%condition-clauses raised others ...)))
    ((_ raised (name (kind ...) body ...) others ...)
     (if (%boolean raised '(kind ...)) (let ((name raised)) body ...) (%condition-clauses raised others ...)))))

(define-syntax optional
  (syntax-rules ()
    ((_ arguments) (optional arguments #f))
    ((_ arguments default) (let ((l arguments)) (if (null? l) default (car l))))))

(define-syntax the
  (syntax-rules ()
    ((_ type value) (begin 'type value))))

(define-syntax record-case
  (syntax-rules ()
    ((_ value clause ...) (let ((l value)) (%record-clauses l clause ...)))))

(define-syntax %record-clauses
  (syntax-rules (else)
    ((_ l) (void))
    ((_ l (else body ...)) (let () body ...))
    ((_ l (keys formals body ...) others ...)
     (if (%test (car l) 'keys) (apply (lambda formals body ...) (cdr l)) (%record-clauses l others ...)))))

(define-syntax with-mutex
  (syntax-rules ()
    ((_ mutex body ...) (if (%boolean mutex) (let () body ...)))))

(define-syntax option-words
  (syntax-rules ()
    ((_ word ...) '(word ...))))

;; Chicken's receive may have just an expression.
(define-syntax chicken-receive
  (syntax-rules ()
    ((_ value) (%values->list value))
    ((_ formals value body ...) (receive formals value body ...))))

(define-syntax nth-value
  (syntax-rules ()
    ((_ index producer) (list-ref (%values->list producer) index))))
