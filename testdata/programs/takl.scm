;;; Takeuchi's function, with lists standing for numbers.

(define (countdown n)
  (if (= n 0)
      '()
      (cons n (countdown (- n 1)))))

(define (shorter? a b)
  (cond ((null? b) #f)
        ((null? a) #t)
        (else (shorter? (cdr a) (cdr b)))))

(define (takeuchi x y z)
  (if (shorter? y x)
      (takeuchi (takeuchi (cdr x) y z)
                (takeuchi (cdr y) z x)
                (takeuchi (cdr z) x y))
      z))

(define (longest a b)
  (if (shorter? a b) b a))

(define (run x y z)
  (let ((xs (countdown x))
        (ys (countdown y))
        (zs (countdown z)))
    (longest (takeuchi xs ys zs)
             (takeuchi ys zs xs))))

(define (scaled n)
  (run (* 3 n) (* 2 n) n))

(longest (scaled 2) (scaled 3))
