;;; Racket's lists.

(define (rest l) (cdr l))
