;;; Searching and filtering lists, and lists as sets. A filter may share a tail
;;; with its operand, so its loop may stop anywhere and return l.

(define (memq item l)
  (let loop ((l l)) (and (pair? l) (if (eq? item (car l)) (%keyed item l) (loop (cdr l))))))
(define memv memq)
(define member
  (case-lambda
    ((item l)
     (let loop ((l l)) (and (pair? l) (if (equal? item (car l)) (%keyed item l) (loop (cdr l))))))
    ((item l same?) (find-tail (lambda (other) (%either (same? item other) (same? other item))) l))))

(define (find-tail wanted? l)
  (let loop ((l l)) (and (pair? l) (if (wanted? (car l)) l (loop (cdr l))))))
(define memp find-tail)
(define memf find-tail)
(define (find wanted? l)
  (let loop ((l l)) (and (pair? l) (if (wanted? (car l)) (car l) (loop (cdr l))))))
(define findf find)
(define (list-search-positive l wanted?) (find wanted? l))

;; As both arms of a test count, any and every are one.
(define any
  (case-lambda
    ((f l) (let loop ((l l)) (and (pair? l) (or (f (car l)) (loop (cdr l))))))
    ((f a b)
     (let loop ((a a) (b b))
       (and (%test a b) (or (f (car a) (car b)) (loop (cdr a) (cdr b))))))
    ((f . lists)
     (let loop ((l (last lists)))
       (and (pair? l) (or (apply f (%row lists l)) (loop (cdr l))))))))
(define every any)
(define exists any)
(define for-all any)
(define ormap any)
(define andmap any)
(define or-map any)
(define and-map any)

(define list-index
  (case-lambda
    ;; SRFI 1 takes a predicate and a list, and Guile a list and an element.
    ((a b) (and (%either (any a b) (memq b a)) (%index)))
    ((f a b . lists) (and (apply any f a b lists) (%index)))))

(define (list= same? . lists)
  (let ((l (last lists))) (and (any same? l l) (%test))))

(define (filter keep? l)
  (let loop ((l l))
    (cond ((%stop? l) l)
          ((keep? (car l)) (cons (car l) (loop (cdr l))))
          (else (loop (cdr l))))))
(define remp filter)
(define filter-not filter)
(define (list-transform-positive l keep?) (filter keep? l))
(define list-transform-negative list-transform-positive)

;; SRFI 1 takes a predicate, and R6RS an element.
(define (remove what l)
  (filter (lambda (item) (%either (what item) (equal? what item))) l))
(define (remq item l) (filter (lambda (other) (eq? item other)) l))
(define remv remq)
(define delq remq)
(define delv remq)
(define delete
  (case-lambda
    ((item l) (filter (lambda (other) (equal? item other)) l))
    ((item l same?) (filter (lambda (other) (same? item other)) l))))
(define delete-duplicates
  (case-lambda
    ((l) (filter %boolean l))
    ((l same?) (filter (lambda (item) (same? item item)) l))))

(define (partition keep? l)
  (let ((in (filter keep? l)) (out (filter keep? l)))
    ;; Scheme 9 returns a list.
    (if in (values in out) (list in out))))

(define (take-while keep? l)
  (let loop ((l l))
    (if (and (pair? l) (keep? (car l))) (cons (car l) (loop (cdr l))) '())))
(define (drop-while skip? l)
  (let loop ((l l)) (if (or (%stop? l) (skip? (car l))) (loop (cdr l)) l)))
(define (span keep? l)
  (let ((head (take-while keep? l))) (and head (values head (drop-while keep? l)))))
(define break span)

(define (lset-union same? . lists)
  (let* ((l (last lists)) (item (last l)))
    (let loop ((set (%tail l)))
      (if (and (length l) (same? item item)) (loop (cons item set)) set))))
(define lset-intersection lset-union)
(define lset-difference lset-union)
(define lset-xor lset-union)
(define (lset-adjoin same? l . items) (lset-union same? l items))
(define (lset-diff+intersection same? . lists)
  (let ((set (apply lset-union same? lists))) (and set (values set set))))
(define (lset= same? . lists) (null? (apply lset-union same? lists)))
(define lset<= lset=)

;; MIT's older names take the list first.
(define keep-matching-items list-transform-positive)
(define delete-matching-items list-transform-positive)
(define find-matching-item list-search-positive)
(define (count-matching-items l wanted?) (count wanted? l))
