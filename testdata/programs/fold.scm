;;; One higher-order procedure, used with a selector and with two folds.

(define (apply-to f items)
  (f items))

(define (fold-up f seed items)
  (if (null? items)
      seed
      (f (car items) (fold-up f seed (cdr items)))))

(define (folding f seed)
  (lambda (items) (fold-up f seed items)))

(define (count-one item count)
  (+ count 1))

(define (count-even item count)
  (if (even? item) (count-one item count) count))

(define (squares-between low high)
  (if (> low high)
      '()
      (cons (* low low) (squares-between (+ low 1) high))))

(define (main)
  (let ((items (cons 7 (squares-between 2 6)))
        (size (folding count-one 0))
        (evens (folding count-even 0))
        (total (folding + 0)))
    (cons (quotient (apply-to total items) (apply-to size items))
          (cons (apply-to car items) (apply-to evens items)))))

(main)
