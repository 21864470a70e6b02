;;; Mapping with an accumulator, so that every call is a tail call.

(define (reverse-onto items done)
  (if (null? items)
      done
      (reverse-onto (cdr items) (cons (car items) done))))

(define (map-onto f items done)
  (if (null? items)
      (reverse-onto done '())
      (map-onto f (cdr items) (cons (f (car items)) done))))

(define (map-tail f items)
  (map-onto f items '()))

(define (squared x)
  (* x x))

(define (adder n)
  (lambda (x) (+ x n)))

(define (main)
  (let ((numbers (list 1 2 3 4 5)))
    (map-tail (adder 10) (map-tail squared numbers))))

(main)
