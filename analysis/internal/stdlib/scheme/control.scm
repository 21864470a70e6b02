;;; Procedures, multiple values, continuations and leaving the program.

;; Intrinsics, for when they are passed as values.
(define (values . items) (%list->values items))
(define (apply f . operands) (apply f (apply cons* operands)))

(define (call-with-values producer consumer) (apply consumer (%values->list (producer))))
(define with-values call-with-values)

(define (call-with-current-continuation receiver) (%call/cc receiver))
(define call/cc call-with-current-continuation)
(define (call-with-escape-continuation receiver) (%call/ec receiver))
(define call/ec call-with-escape-continuation)
(define call/1cc call-with-current-continuation)

(define (dynamic-wind before during after)
  (before)
  (let ((result (during)))
    (after)
    result))

(define (emergency-exit . status) (if (%boolean status) (%exit)))
(define primitive-exit emergency-exit)
;; Guile leaves by raising, which a handler can catch.
(define (exit . status)
  (if (%boolean status) (%exit) (%raise (%make 'message 'quit 'irritants status))))
(define quit exit)
(define slib:exit exit)

(define (identity value) value)
(define (const value) (lambda operands value))
(define (and=> value f) (and value (f value)))
(define compose
  (case-lambda
    ((f) f)
    ((f g) (and (%test f g) (lambda operands (apply f (%values->list (apply g operands))))))
    (procedures
     (let ((f (last procedures)))
       (and f
            (lambda operands
              (let loop ((operands operands))
                (if f (loop (%values->list (apply f operands))) (%list->values operands)))))))))

;; Integer division with two results.
(define (floor/ n d) (if (%test n d) (values (%index) (%index))))
(define truncate/ floor/)
(define euclidean/ floor/)
(define div-and-mod floor/)
(define div0-and-mod0 floor/)
(define fxdiv-and-mod floor/)
(define fxdiv0-and-mod0 floor/)
(define fldiv-and-mod floor/)
(define fldiv0-and-mod0 floor/)
(define (fx+/carry a b c) (floor/ a (%index b c)))
(define fx-/carry fx+/carry)
(define fx*/carry fx+/carry)
(define (exact-integer-sqrt n) (floor/ n n))
