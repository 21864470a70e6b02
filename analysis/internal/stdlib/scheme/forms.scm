;;; What the expander's forms call.

(define (%any-element l)
  (let loop ((l l)) (if (%stop? l) (car l) (loop (cdr l)))))
(define (%any-prefix l)
  (let loop ((l l)) (if (%stop? l) '() (cons (car l) (loop (cdr l))))))

;; A Racket module prints the values of its expressions.
(define (%print-result value) (display value) value)

;;; Tests report to the output. The value of one depends on whether it passed.

(define (%check verdict)
  (%put! '%output (%global 'stdout) (%printed verdict))
  (void verdict))
(define (%abort-unless verdict) (if (%stop? verdict) verdict (%raise verdict)))
(define (%run-later test) (%check (%unknown test)))
(define (%run-suite suite) (%either suite ((%either suite #f))))

;; SRFI 64's runner. It checks that the names of test-begin and test-end agree.
(define (%begin-tests name)
  (%put! '%runner (%global 'tests) (%printed name))
  (%check name))
(define (%record-test verdict)
  (if (%test (%get '%runner (%global 'tests))) #t #f)
  (%put! '%results (%global 'tests) (%printed verdict))
  (%check verdict))
;; What test-skip is given may count the tests, or be called for each.
(define (%count-test specifier)
  (%put! '%skips (%global 'tests) (%printed specifier (%unknown specifier)))
  (%test (%get '%skips (%global 'tests))))

;;; Racket's sequences. One is a list, number, vector, string, table, set or port,
;;; or else a record whose field %next holds a procedure that gives an element and
;;; %more one that says whether there is any. An unknown sequence is unknown code.

;; A call whose operator can have no value at all would need its operands in full.
(define (%ask procedure s) ((%either procedure #f) s))
(define (%more? s)
  (%test s (%printed (%get 'keys s)) (%get '%input s) (%ask (%get '%more s) s)))
(define (%rest s) (if (pair? s) (cdr s) s))
(define (%first s)
  (if (pair? s)
      (car s)
      (begin
        (%put! '%input s 0)
        (%either (%index s (%get '%input s))
                 (%char (%get 'chars s))
                 (vector-ref s (%index))
                 (%get 'keys s)
                 (%ask (%get '%next s) s)))))
(define (%first-values s)
  (%either (list (%get 'keys s) (%get 'values s)) (%values->list (%ask (%get '%next s) s))))

;; These are for a sequence whose kind is known.
(define (%any-character s) (%either (%char s) (%number s)))
(define (%more-values? s) (%more-keys? (%get 'table s)))
(define (%any-value s) (%get 'values (%get 'table s)))
(define (%more-keys? table) (%boolean (%test table) (%get 'keys table)))
(define (%any-entry table) (list (%get 'keys table) (%get 'values table)))

;; for/vector with #:length, and perhaps #:fill.
(define (%pad-vector elements size . fill)
  (%make-vector size (%either (%any-element elements) (%any-element fill) 0)))

;; big-bang: the window is unknown code that shows what the handlers return.
(define (%run-world parts)
  (let ((state (%unknown parts))) (display state) state))

;; An instance of a struct whose parent is an exception.
(define (%as-exception made message marks)
  (%put! 'message made message)
  (if (%test message marks) made))

;;; Contracts.

;; A contract is a predicate, or a value that stands for itself.
(define (%holds? contract value) (%either (contract value) (%test contract value)))
(define (%checked contract value)
  (if (%holds? contract value) #t (error ""))
  value)
;; Any part of a function's contract may be applied to anything that passes it.
(define (%function-contract . parts)
  (lambda (value) (%boolean (%unknown parts value))))
;; One that says nothing of procedures only tests each argument, and the result.
(define (%first-order-contract . parts)
  (lambda (value) (%holds? (%any-element parts) value)))
(define (%monitor-calls contract procedure)
  (if (%test contract procedure)
      (lambda arguments
        (%checked contract (apply procedure (%checked contract arguments))))
      (error "")))
