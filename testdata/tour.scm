(define (len l) (if (null? l) 0 (+ 1 (len (cdr l)))))
(define p (cons (len (cons (* 6 7) '())) (- 9 1)))
(car p)
