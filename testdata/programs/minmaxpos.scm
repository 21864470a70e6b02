;;; The least and the greatest of some numbers, each with its position.

(define (scan numbers position low low-at high high-at)
  (if (null? numbers)
      (cons (cons low low-at) (cons high high-at))
      (let ((x (car numbers))
            (rest (cdr numbers))
            (next (+ position 1)))
        (cond ((< x low) (scan rest next x position high high-at))
              ((> x high) (scan rest next low low-at x position))
              (else (scan rest next low low-at high high-at))))))

(define (min-max-position numbers)
  (let ((x (car numbers)))
    (scan (cdr numbers) 1 x 0 x 0)))

(define (next-random seed)
  (modulo (+ (* seed 75) 74) 65537))

(define (random-numbers seed count)
  (if (= count 0)
      '()
      (cons (modulo seed 1000)
            (random-numbers (next-random seed) (- count 1)))))

(define (differences numbers)
  (if (null? (cdr numbers))
      '()
      (cons (- (cadr numbers) (car numbers))
            (differences (cdr numbers)))))

(define (join a b)
  (if (null? a) b (cons (car a) (join (cdr a) b))))

(define (main)
  (let ((readings (random-numbers 42 20)))
    (min-max-position (join readings (differences readings)))))

(main)
