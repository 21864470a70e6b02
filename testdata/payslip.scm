;;; A week's pay. A shift is (day start end), in whole hours.

(define hourly-rate 20)
(define night-bonus 15)

(define (hours shift) (modulo (- (caddr shift) (cadr shift)) 24))
(define (night? shift) (>= (cadr shift) 22))

(define (tally shifts)
  (let loop ((rest shifts) (worked 0) (nights 0) (days '()))
    (if (null? rest)
        (list worked (reverse days) nights)
        (let ((shift (car rest)))
          (loop (cdr rest)
                (+ worked (hours shift))
                (if (night? shift) (+ nights 1) nights)
                (cons (car shift) days))))))

(define (payslip name counts)
  (let* ((wage (* hourly-rate (car counts)))
         (bonus (* night-bonus (car counts)))
         (heading (string-append "Pay for " name)))
    (list heading (cadr counts) wage bonus)))

(display (payslip "week 12" (tally '((mon 9 17) (wed 22 6) (fri 9 13)))))
(newline)
