;;; Forms of Racket and of the course languages.

(define-syntax begin0
  (syntax-rules ()
    ((_ first rest ...) (let ((results (%values->list first))) rest ... (%list->values results)))))

(define-syntax thunk
  (syntax-rules ()
    ((_ body ...) (lambda () body ...))))

(define-syntax thunk*
  (syntax-rules ()
    ((_ body ...) (lambda arguments body ...))))

(define-syntax racket-delay
  (syntax-rules ()
    ((_ body ...) (%delay (lambda () body ...)))))

;; A slice promises nothing about the clock, so what is printed has no value.
(define-syntax time
  (syntax-rules ()
    ((_ first body ...) (begin0 (let () first body ...) (display 0)))))

(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((names value) ...) body ...) (let () (define-values names value) ... (let () body ...)))))

(define-syntax set!-values
  (syntax-rules ()
    ((_ (name ...) value) (let ((all (%values->list value))) (%set-each! all name ...)))))

(define-syntax %set-each!
  (syntax-rules ()
    ((_ all) (void))
    ((_ all name others ...) (let ((rest (cdr all))) (set! name (car all)) (%set-each! rest others ...)))))

(define-syntax parameterize*
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ (first others ...) body ...) (parameterize (first) (parameterize* (others ...) body ...)))))

(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((test handler) ...) body ...)
     (let ((handle (%handlers (test handler) ...)))
       (%try (%thunk body ...) handle)))))

(define-syntax %handlers
  (syntax-rules ()
    ((_) (lambda (raised) (%raise raised)))
    ((_ (test handler) others ...)
     (let* ((wanted? test) (handle handler) (decline (%handlers others ...)))
       (lambda (raised) (if (wanted? raised) (handle raised) (decline raised)))))))

(define-syntax match*
  (syntax-rules ()
    ((_ (value ...) clause ...) (%match-lists (list value ...) clause ...))))

(define-syntax match/values
  (syntax-rules ()
    ((_ values clause ...) (%match-lists (%values->list values) clause ...))))

(define-syntax match-let-values
  (syntax-rules ()
    ((_ (((pattern ...) values) ...) body ...)
     (%match-lists (list (%values->list values) ...) (((list pattern ...) ...) body ...)))))

(define-syntax match-lambda**
  (syntax-rules ()
    ((_ clause ...) (lambda arguments (%match-lists arguments clause ...)))))

(define-syntax placeholder
  (syntax-rules ()
    ((_ . anything) (error ""))))

;; Unknown code calls the handlers, on the first state and on what they return.
(define-syntax big-bang
  (syntax-rules ()
    ((_ state (event operand ...) ...) (%run-world (list state operand ... ...)))))

(define-syntax define-runtime-path
  (syntax-rules ()
    ((_ name path) (define name (%resolve-path path)))))
