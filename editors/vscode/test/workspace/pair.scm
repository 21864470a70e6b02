(define (double n)
  (* n 2))
(define (square n)
  (* n
     n))
(define left (double 3))
(define right (square 4))
(cons left right)
