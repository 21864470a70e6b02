;;; Holders of one value: boxes, parameters and Guile's fluids.

(define (box value) (%make 'value value))
(define (unbox box) (%get 'value box))
(define (set-box! box value) (%put! 'value box value))
(define make-cell box)
(define cell-contents unbox)
(define set-cell-contents! set-box!)

;; parameterize expands to calls with the new value. Guile returns the old one.
(define make-parameter
  (case-lambda
    ((value)
     (let ((cell (%make 'value value)))
       (case-lambda
         (() (%get 'value cell))
         ((value) (%put! 'value cell value) (%get 'value cell)))))
    ((value convert)
     (let ((cell (%make 'value (convert value))))
       (case-lambda
         (() (%get 'value cell))
         ((value) (%put! 'value cell (convert value)) (%get 'value cell)))))))
(define make-settable-parameter make-parameter)
(define make-thread-parameter make-parameter)

(define make-fluid
  (case-lambda
    (() (box #f))
    ((value) (box value))))
(define fluid-ref unbox)
(define fluid-set! set-box!)
(define (with-fluid* fluid value thunk) (set-box! fluid value) (and fluid (thunk)))
(define (with-fluids* fluids values thunk)
  (and (length values) (with-fluid* (last fluids) (last values) thunk)))

;; Guile's and SRFI 230's.
(define make-atomic-box box)
(define (atomic-box-ref box . order) (and (%boolean order) (unbox box)))
(define (atomic-box-set! box value . order) (and (%boolean order) (set-box! box value)))
(define (atomic-box-swap! box value) (set-box! box value) (unbox box))
(define (atomic-box-compare-and-swap! box expected value)
  (if (eq? (unbox box) expected) (set-box! box value))
  (unbox box))
