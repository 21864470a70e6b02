;;; The language of Essentials of Programming Languages.

(define eopl:error error)
(define eopl:printf %racket:printf)
(define eopl:pretty-print display)

(define (always? value) #t)
(define (list-of . tests)
  (lambda (l) (and (list? l) (every (last tests) l))))
(define (maybe test) (and test (lambda (value) (or (not value) (test value)))))
