;;; Tests. One prints whether it passed, and catches what its operands raise. It
;;; has no other effect, so it stays only for the output or for what is inside it.

(define-syntax test-values
  (syntax-rules ()
    ((_ operand ...) (%check (%verdict (list operand ...))))))

(define-syntax test-error
  (syntax-rules ()
    ((_ operand ...) (%check (list (%verdict operand) ...)))))

(define-syntax %verdict
  (syntax-rules ()
    ((_ expression) (%try (%thunk (%printed expression)) (lambda (raised) (%printed raised))))))

(define-syntax check-satisfied
  (syntax-rules ()
    ((_ value wanted?) (test-values (let ((v value)) (cons v (wanted? v)))))))

;;; A check of rackunit that fails also ends the test-case around it.

(define-syntax check-values
  (syntax-rules ()
    ((_ operand ...) (%check (%abort-unless (%verdict (list operand ...)))))))

;; The last operand may be a message, so any of them is given to the predicate.
(define-syntax check-with
  (syntax-rules ()
    ((_ wanted? operand ...)
     (check-values (let ((test wanted?) (operands (list operand ...)))
                     (cons operands (apply test (%any-prefix operands))))))))

;; Any operand may be the thunk, or the predicate on what it raises.
(define-syntax check-exn
  (syntax-rules ()
    ((_ operand ...)
     (check-values (let* ((operands (list operand ...)) (any (%any-element operands)))
                     (cons operands (%try any (lambda (raised) (cons raised (any raised))))))))))

(define-syntax test-case
  (syntax-rules ()
    ((_ name body ...) (let ((title name)) (%check title) (rackunit-test-begin body ...)))))

(define-syntax rackunit-test-begin
  (syntax-rules ()
    ((_ body ...) (%try (%thunk body ...) (lambda (raised) (%check raised))))))
