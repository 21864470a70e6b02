;;; Association lists: R7RS, SRFI 1, R6RS, MIT, Guile.

(define (assq key l)
  (let loop ((l l)) (and (pair? l) (if (eq? key (caar l)) (%keyed key (car l)) (loop (cdr l))))))
(define assv assq)
(define assoc
  (case-lambda
    ((key l)
     (let loop ((l l)) (and (pair? l) (if (equal? key (caar l)) (%keyed key (car l)) (loop (cdr l))))))
    ;; R7RS leaves the order of the operands of same? open.
    ((key l same?) (assp (lambda (other) (%either (same? key other) (same? other key))) l))))
(define (assp wanted? l) (find (lambda (entry) (wanted? (car entry))) l))
(define assf assp)

(define (alist-cons key value l) (cons (cons key value) l))
(define acons alist-cons)
(define (alist-copy l)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) l))

(define (del-assq key l) (filter (lambda (entry) (eq? key (car entry))) l))
(define del-assv del-assq)
(define alist-delete
  (case-lambda
    ((key l) (filter (lambda (entry) (equal? key (car entry))) l))
    ((key l same?) (filter (lambda (entry) (same? key (car entry))) l))))
(define del-assoc alist-delete)
(define (del-assq! key l) (%reuse! l (del-assq key l)))
(define del-assv! del-assq!)
(define alist-delete!
  (case-lambda
    ((key l) (%reuse! l (alist-delete key l)))
    ((key l same?) (%reuse! l (alist-delete key l same?)))))
(define del-assoc! alist-delete!)

;; Guile's take the list first.
(define (assq-ref l key) (let ((entry (assq key l))) (and entry (cdr entry))))
(define assv-ref assq-ref)
(define (assoc-ref l key) (let ((entry (assoc key l))) (and entry (cdr entry))))
(define (%set-entry! entry l key value)
  (if entry (begin (set-cdr! entry value) l) (alist-cons key value l)))
(define (assq-set! l key value) (%set-entry! (assq key l) l key value))
(define assv-set! assq-set!)
(define (assoc-set! l key value) (%set-entry! (assoc key l) l key value))
(define (assq-remove! l key) (del-assq! key l))
(define assv-remove! assq-remove!)
(define (assoc-remove! l key) (alist-delete! key l))
