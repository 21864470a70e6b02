;;; Watches one call of a procedure, and turns holes on for that call alone.
;;;
;;; In the text the procedure's body is (%call k (lambda (%on?) body)), and dimmed code
;;; is (%dimmed test e). In the procedure the test is %on?, so a recursive call runs
;;; whole; elsewhere it is (%during?). A dimmed part of a constant is #(#:%dimmed datum).
;;; With 0 for k the run only finds the calls in which the target takes a value.

(define calls-made 0)
(define current-call #f)
(define chosen-call #f)
(define during-call? #f)

(define (forget-calls!)
  (set! calls-made 0)
  (set! current-call #f)
  (set! chosen-call #f)
  (set! sees-sharing? #t)
  (set! during-call? #f))

(define calls-to-find 40)

(define (see-in-call! results)
  (cond ((not chosen-call) (see! results))
        ((not current-call) #f)
        ((= current-call chosen-call) (see! results))
        ((zero? chosen-call)
         (set! snapshots (cons current-call snapshots))
         (set! taken (+ taken 1))
         (when (= taken calls-to-find) (stop! "")))))

;; A call that is left by a jump ends the run only at the next call of a procedure,
;; since Guile leaves and enters it again for some jumps that stay inside it.
(define (enter-call! inside?)
  (set! during-call? inside?)
  (set! printed-in-time (and (not inside?) (get-output-string printed))))

(define (one-call chosen body)
  (set! calls-made (+ calls-made 1))
  (let ((outer current-call) (number calls-made))
    (if (or during-call? (zero? chosen) (= number chosen))
        (dynamic-wind (lambda ()
                        (set! current-call number)
                        (when (= number chosen) (enter-call! #t)))
                      (lambda () (if (= number chosen) (begin (body #t) (stop! "")) (body #f)))
                      (lambda ()
                        (set! current-call outer)
                        (when (= number chosen) (enter-call! #f))))
        (body #f))))

(define (call-of? name node)
  (and (call? node) (toplevel-ref? (call-proc node)) (eq? (toplevel-ref-name (call-proc node)) name)))

;; A procedure in dimmed code may have been made before the call.
(define (dimmed-when test tree)
  (define (unless-dimmed tree) (make-conditional #f test (make-const #f #:%hole) tree))
  (unless-dimmed
   (post-order (lambda (node)
                 (if (lambda-case? node)
                     (with-body node (unless-dimmed (lambda-case-body node)) (lambda-case-alternate node))
                     node))
               tree)))

(define (dimmed-datum? datum)
  (and (vector? datum) (= (vector-length datum) 2) (eq? (vector-ref datum 0) #:%dimmed)))

(define (map-dimmed replace datum)
  (cond ((dimmed-datum? datum) (replace datum))
        ((pair? datum) (cons (map-dimmed replace (car datum)) (map-dimmed replace (cdr datum))))
        ((vector? datum) (list->vector (map (lambda (item) (map-dimmed replace item)) (vector->list datum))))
        (else datum)))

(define (switched-constant node)
  (let ((whole (map-dimmed (lambda (datum) (vector-ref datum 1)) (const-exp node))))
    (if (equal? whole (const-exp node))
        node
        (make-conditional #f (call-constant (lambda () (and during-call? (eqv? current-call chosen-call))))
                          (constant (map-dimmed (lambda (datum) #:%hole) (const-exp node)))
                          (constant whole)))))

(define (rewrite-call-marks node)
  (cond ((call-of? '%call node)
         (set! chosen-call (const-exp (car (call-args node))))
         (set! sees-sharing? #f)
         (apply call-constant one-call (call-args node)))
        ((call-of? '%during? node) (call-constant (lambda () during-call?)))
        ((call-of? '%dimmed node) (apply dimmed-when (call-args node)))
        ((const? node) (switched-constant node))
        (else node)))
