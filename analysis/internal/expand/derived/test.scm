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

(define-syntax test-with
  (syntax-rules ()
    ((_ name operand ...) (test-case name (check-with operand ...)))))

;; Any operand may be the thunk, or the predicate on what it raises.
(define-syntax check-exn
  (syntax-rules ()
    ((_ operand ...)
     (check-values (let* ((operands (list operand ...)) (any (%any-element operands)))
                     (cons operands (%try any (lambda (raised) (cons raised (any raised))))))))))

(define-syntax test-exn
  (syntax-rules ()
    ((_ name operand ...) (test-case name (check-exn operand ...)))))

(define-syntax test-case
  (syntax-rules ()
    ((_ name body ...) (let ((title name)) (%check title) (if (%test title) (rackunit-test-begin body ...))))))

(define-syntax rackunit-test-begin
  (syntax-rules ()
    ((_ body ...) (%try (%thunk (%test-body body ...)) (lambda (raised) (%check raised))))))

;;; SRFI 64. A test fails without a runner, which test-begin makes.

(define-syntax test-64
  (syntax-rules ()
    ((_ operand ...) (%unless-skipped (%record-test (%verdict (list operand ...)))))))

(define-syntax test-error-64
  (syntax-rules ()
    ((_ operand ...) (%unless-skipped (%record-test (list (%verdict operand) ...))))))

(define-syntax test-begin
  (syntax-rules ()
    ((_ operand ...) (%begin-tests (list operand ...)))))

(define-syntax test-end
  (syntax-rules ()
    ((_ operand ...) (%record-test (list operand ...)))))

(define-syntax test-group
  (syntax-rules ()
    ((_ name body ...) (%unless-skipped (begin (%begin-tests name) (let () body ...))))))

(define-syntax test-results
  (syntax-rules ()
    ((_ runner ...) (%atom (%test runner ...) (%get '%results (%global 'tests))))))

(define-syntax test-exit
  (syntax-rules ()
    ((_ operand ...) (exit (test-results operand ...)))))

(define-syntax run-tests
  (syntax-rules ()
    ((_ suite verbosity ...)
     (let ((failures (%run-suite suite))) (%check (list verbosity ...)) (%index failures)))))
