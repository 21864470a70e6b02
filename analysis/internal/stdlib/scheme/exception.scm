;;; Raising and handling: R7RS, R6RS, Guile, SLIB. A condition is a record with
;;; the fields message and irritants, as is what a failed primitive raises.

(define error
  (case-lambda
    ((message . irritants) (%raise (%make 'message message 'irritants irritants)))
    (() (%raise (%make 'message "" 'irritants '())))))
(define slib:error error)
(define errorf error)

;; These name a culprit or a key first, which error-object-message skips in Guile.
(define (%fail first others message irritants)
  (%raise (%either (%make 'message first 'irritants others)
                   (%make 'message message 'irritants irritants))))
(define (assertion-violation who message . irritants)
  (%fail who (cons message irritants) message irritants))
(define syntax-violation assertion-violation)
(define throw
  (case-lambda
    ((key who message irritants data)
     (%fail key (list who message irritants data) message irritants))
    ((key . operands) (%raise (%make 'message key 'irritants operands)))))
(define scm-error throw)

(define (raise object) (%raise object))
(define (raise-continuable object)
  (%either (%raise object) (%get '%resumed (%global 'handlers))))
(define (raise-exception object . options)
  (if (%boolean options) (%raise object) (raise-continuable object)))

;; What the handler returns resumes a raise-continuable, is itself an error after
;; any other raise, and is the result with Guile's #:unwind?.
(define (with-exception-handler handler thunk . options)
  (%try thunk
        (lambda (condition)
          (let ((result (handler condition)))
            (%put! '%resumed (%global 'handlers) result)
            (if (%test condition options (last options))
                result
                (%raise (%either condition (%make 'message "" 'irritants (list condition)))))))))

(define (error-object-message condition) (%get 'message condition))
(define (error-object-irritants condition) (%get 'irritants condition))

;; R6RS builds a condition out of parts, which decide what kind it is.
(define (make-error) (%make 'message "" 'irritants '()))
(define make-violation make-error)
(define make-assertion-violation make-error)
(define make-warning make-error)
(define (make-message-condition message) (%make 'message message 'irritants '()))
(define make-who-condition make-message-condition)
(define (make-irritants-condition irritants) (%make 'message "" 'irritants irritants))
(define (condition . parts)
  (let ((part (last parts)))
    (if (%test part)
        (%make 'message (%get 'message part) 'irritants (%get 'irritants part) 'parts parts))))

;; In other dialects the message may be error's first or second operand, and the
;; irritants may start at any of the first three.
(define (%error-operands condition)
  (cons (%get 'message condition) (%get 'irritants condition)))
(define (condition-message condition)
  (let ((operands (%error-operands condition))) (%either (car operands) (cadr operands))))
(define exception-message condition-message)
(define error-message condition-message)
(define condition-who condition-message)
(define (condition-irritants condition)
  (let ((operands (%error-operands condition)))
    (%either operands (cdr operands) (cddr operands))))
(define exception-irritants condition-irritants)
(define error-irritants condition-irritants)

;; Guile's handlers get a key and arguments: those of a throw, the object of a
;; raise, or who, a template, its operands and extra data after an error.
(define (%thrown condition)
  (let ((operands (%error-operands condition)))
    (%either operands
             (list (%atom (%test condition)) condition)
             (list (%atom (%test condition)) #f (%string (car operands) (length operands))
                   (%either operands (cdr operands)) #f))))

(define (%catch key thunk handler)
  (%try (lambda () (and key (thunk)))
        (lambda (condition)
          (let ((thrown (%thrown condition)))
            (if (eq? key (car thrown)) (apply handler thrown) (%raise condition))))))
(define catch
  (case-lambda
    ((key thunk handler) (%catch key thunk handler))
    ((key thunk handler before-unwinding)
     (%catch key (lambda () (with-throw-handler key thunk before-unwinding)) handler))
    ;; Scheme 9 makes up the key, and returns what is thrown to it.
    ((receiver)
     (let ((key (%atom)))
       (%catch key (lambda () (receiver key)) (lambda (key value . others) value))))))
(define (with-throw-handler key thunk handler)
  (%try (lambda () (and key (thunk)))
        (lambda (condition)
          (let ((thrown (%thrown condition)))
            (if (eq? key (car thrown)) (apply handler thrown))
            (%raise condition)))))

(define error:bad-range-argument error)
(define error:wrong-type-argument error)
(define error:not-a error)

;; Gambit's.
(define (with-exception-catcher handler thunk) (%try thunk handler))
(define error-exception-message condition-message)
(define error-exception-parameters condition-irritants)
