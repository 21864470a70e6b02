;;; Totals an invoice, and prints its lines. An item is (name price count taxed?).

(define tax-rate 1/5)

(define (item-name item) (car item))
(define (item-price item) (cadr item))
(define (item-count item) (caddr item))
(define (item-taxed? item) (cadddr item))

(define (discount total member?)
  (cond (member? (* total 1/10))
        ((> total 500) 25)
        (else 0)))

(define (invoice items member? title)
  (display title)
  (newline)
  (let loop ((items items) (net 0) (tax 0) (lines '()))
    (if (null? items)
        (let* ((rebate (discount net member?))
               (shipping (if (> (length lines) 2) 0 7))
               (due (+ (- net rebate) tax shipping)))
          (for-each display (reverse lines))
          (list (round tax) rebate due))
        (let* ((item (car items))
               (cost (* (item-price item) (item-count item)))
               (levy (if (item-taxed? item) (* cost tax-rate) 0))
               (line (string-append (item-name item) ": " (number->string cost) "\n")))
          (loop (cdr items) (+ net cost) (+ tax levy) (cons line lines))))))

(invoice '(("paper" 4 10 #t) ("stamps" 1 25 #f) ("ink" 30 2 #t)) #t "March")
