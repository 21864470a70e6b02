;;; Permutations, made in two ways, and statistics about them.

(define (range low high)
  (if (> low high) '() (cons low (range (+ low 1) high))))

(define (join a b)
  (if (null? a) b (cons (car a) (join (cdr a) b))))

(define (prefix-each x lists)
  (if (null? lists)
      '()
      (cons (cons x (car lists)) (prefix-each x (cdr lists)))))

;;; By insertion.

(define (insertions x items)
  (if (null? items)
      (list (list x))
      (cons (cons x items)
            (prefix-each (car items) (insertions x (cdr items))))))

(define (insert-into-each x lists)
  (if (null? lists)
      '()
      (join (insertions x (car lists)) (insert-into-each x (cdr lists)))))

(define (permutations items)
  (if (null? items)
      (list '())
      (insert-into-each (car items) (permutations (cdr items)))))

;;; By rank, in dictionary order.

(define (factorial n)
  (if (= n 0) 1 (* n (factorial (- n 1)))))

(define (item-at items n)
  (if (= n 0) (car items) (item-at (cdr items) (- n 1))))

(define (without-item-at items n)
  (if (= n 0)
      (cdr items)
      (cons (car items) (without-item-at (cdr items) (- n 1)))))

(define (unrank rank items size)
  (if (= size 0)
      '()
      (let* ((block (factorial (- size 1)))
             (index (quotient rank block)))
        (cons (item-at items index)
              (unrank (remainder rank block) (without-item-at items index) (- size 1))))))

(define (count-below x items)
  (cond ((null? items) 0)
        ((< (car items) x) (+ 1 (count-below x (cdr items))))
        (else (count-below x (cdr items)))))

(define (rank-of items)
  (if (null? items)
      0
      (+ (* (count-below (car items) (cdr items)) (factorial (length (cdr items))))
         (rank-of (cdr items)))))

;;; Statistics.

(define (inversions items)
  (if (null? items)
      0
      (+ (count-below (car items) (cdr items)) (inversions (cdr items)))))

(define (fixed-points items position)
  (cond ((null? items) 0)
        ((= (car items) position) (+ 1 (fixed-points (cdr items) (+ position 1))))
        (else (fixed-points (cdr items) (+ position 1)))))

(define (descents items)
  (cond ((or (null? items) (null? (cdr items))) 0)
        ((> (car items) (cadr items)) (+ 1 (descents (cdr items))))
        (else (descents (cdr items)))))

(define (compose-permutations p q)
  (if (null? q)
      '()
      (cons (item-at p (- (car q) 1)) (compose-permutations p (cdr q)))))

(define (order-of p power n)
  (if (= (fixed-points power 1) (length p))
      n
      (order-of p (compose-permutations p power) (+ n 1))))

(define (describe p identity)
  (let ((size (length identity)))
    (list (unrank (modulo (+ (rank-of p) 1) (factorial size)) identity size)
          (if (even? (inversions p)) 'even 'odd)
          (descents p)
          (order-of p p 1))))

(define (describe-each ps identity)
  (if (null? ps)
      '()
      (cons (describe (car ps) identity) (describe-each (cdr ps) identity))))

(define (derangements ps)
  (cond ((null? ps) '())
        ((= (fixed-points (car ps) 1) 0) (cons (car ps) (derangements (cdr ps))))
        (else (derangements (cdr ps)))))

(define (main n)
  (let ((identity (range 1 n)))
    (describe-each (derangements (permutations identity)) identity)))

(main 4)
