(define (walk items total)
  (if (null? items)
      total
      (walk (if (> total 9) (cddr items) (cdr items))
            (+ total (* 2 (car items)) (length items)))))
(define (upto n)
  (if (= n 0) '() (cons n (upto (- n 1)))))
(walk (upto 12) 0)
