;;; Prints the procedures of the Racket libraries that are never read.
(current-compile-target-machine #f)
(define libraries
  '(racket racket/async-channel racket/date racket/exn racket/fixnum racket/flonum racket/generator racket/hash
    racket/random racket/serialize racket/syntax racket/unsafe/ops racket/os racket/rerequire racket/struct))
(for ([library libraries])
  (namespace-require library)
  (define-values (variables forms) (module->exports library))
  (for* ([phase (append variables forms)] #:when (eqv? (car phase) 0) [export (cdr phase)])
    (when (with-handlers ([void not]) (procedure? (eval (car export))))
      (displayln (car export)))))
