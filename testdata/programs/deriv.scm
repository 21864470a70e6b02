;;; Symbolic differentiation of sums, differences, products, quotients and powers.

(define (operator e) (car e))
(define (left e) (cadr e))
(define (right e) (caddr e))

(define (is? e n)
  (and (number? e) (= e n)))

(define (sum a b)
  (cond ((is? a 0) b)
        ((is? b 0) a)
        ((and (number? a) (number? b)) (+ a b))
        (else (list '+ a b))))

(define (difference a b)
  (cond ((is? b 0) a)
        ((and (number? a) (number? b)) (- a b))
        (else (list '- a b))))

(define (product a b)
  (cond ((or (is? a 0) (is? b 0)) 0)
        ((is? a 1) b)
        ((is? b 1) a)
        ((and (number? a) (number? b)) (* a b))
        (else (list '* a b))))

(define (ratio a b)
  (cond ((is? a 0) 0)
        ((is? b 1) a)
        (else (list '/ a b))))

(define (power base n)
  (cond ((= n 0) 1)
        ((= n 1) base)
        (else (list '^ base n))))

(define (derive e x)
  (cond ((number? e) 0)
        ((symbol? e) (if (eq? e x) 1 0))
        (else (derive-operation (operator e) (left e) (right e) x))))

(define (derive-operation op a b x)
  (case op
    ((+) (sum (derive a x) (derive b x)))
    ((-) (difference (derive a x) (derive b x)))
    ((*) (sum (product (derive a x) b) (product a (derive b x))))
    ((/) (ratio (difference (product (derive a x) b) (product a (derive b x)))
                (power b 2)))
    (else (product (product b (power a (- b 1))) (derive a x)))))

(define (derive-times e x n)
  (if (= n 0) e (derive-times (derive e x) x (- n 1))))

(define (polynomial coefficients x degree)
  (if (null? coefficients)
      0
      (sum (product (car coefficients) (power x degree))
           (polynomial (cdr coefficients) x (+ degree 1)))))

(define (main)
  (let ((top (polynomial (list 5 'b 'a 3) 'x 0))
        (bottom (difference (power 'x 2) 1)))
    (derive-times (sum (ratio top bottom) (product 'x top)) 'x 2)))

(main)
