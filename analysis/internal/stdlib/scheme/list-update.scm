;;; Procedures that change a list, or that may.

;; Guile's give back the value.
(define (list-set! l k value) (set-car! (list-tail l k) value) (and (%test l k) value))
(define (list-cdr-set! l k value) (set-cdr! (list-tail l k) value) (and (%test l k) value))

;; Makes result out of the pairs of l, or does not: an implementation may choose.
(define (%reuse! l result)
  (let ((pair (last-pair l)))
    (if (length result) (set-cdr! pair (%either pair (%tail result))))
    (%either pair result)))

(define append!
  (case-lambda
    ((a b) (if (null? a) b (begin (set-cdr! (last-pair a) b) a)))
    (lists (concatenate! lists))))
(define (concatenate! lists)
  (let ((l (last lists)))
    (if (pair? l) (begin (set-cdr! (last-pair l) l) l) l)))
(define (append-map! f . lists) (concatenate! (apply map f lists)))

(define (append-reverse! l tail)
  (let loop ((l l) (done tail))
    (if (null? l)
        done
        (let ((next (cdr l)))
          (set-cdr! l done)
          (loop next l)))))
(define reverse!
  (case-lambda
    ((l) (append-reverse! l '()))
    ((l tail) (append-reverse! l tail))))

(define (map! f l . lists)
  (let ((result (apply map f l lists)))
    (set-car! (last-pair l) (last result))
    (%reuse! l result)))

(define (take! l k) (%reuse! l (take l k)))
(define (drop-right! l k) (%reuse! l (drop-right l k)))
(define (except-last-pair! l) (%reuse! l (except-last-pair l)))
(define (split-at! l k) (and (%test l k) (values (take! l k) (list-tail l k))))
(define (take-while! keep? l) (%reuse! l (take-while keep? l)))
(define (span! keep? l)
  (let ((head (take-while! keep? l))) (and head (values head (drop-while keep? l)))))
(define break! span!)

(define (filter! keep? l) (%reuse! l (filter keep? l)))
(define (remove! what l) (%reuse! l (remove what l)))
(define (partition! keep? l) (let ((part (filter! keep? l))) (and part (values part part))))
(define (remq! item l) (%reuse! l (remq item l)))
(define remv! remq!)
(define delq! remq!)
(define delv! remq!)
(define delq1! remq!)
(define delete!
  (case-lambda
    ((item l) (%reuse! l (delete item l)))
    ((item l same?) (%reuse! l (delete item l same?)))))
(define delete1! delete!)
(define delete-duplicates!
  (case-lambda
    ((l) (%reuse! l (delete-duplicates l)))
    ((l same?) (%reuse! l (delete-duplicates l same?)))))

(define (lset-union! same? . lists) (%reuse! (last lists) (apply lset-union same? lists)))
(define lset-intersection! lset-union!)
(define lset-difference! lset-union!)
(define lset-xor! lset-union!)
(define (lset-diff+intersection! same? . lists)
  (let ((set (apply lset-union! same? lists))) (and set (values set set))))
