;;; Building lists and taking them apart: R7RS, SRFI 1, MIT, Guile, Chez.
;;;
;;; Models are analysed, never run, and both arms of every `if` count. So (last l)
;;; is any element of l, (last-pair l) any pair, and (make-list n x) a list of x's
;;; whose length depends on n. Other models use them in that sense.
;;;
;;; A procedure that is given a hole to inspect does nothing. So a model tests such
;;; an operand, as in (and l …), even where its result does not seem to need it.

;; Intrinsics, for when they are passed as values.
(define (cons a b) (cons a b))
(define (list . items) items)
(define (cons* . items)
  (let loop ((items items))
    (if (null? (cdr items)) (car items) (cons (car items) (loop (cdr items))))))
(define (set-car! pair value) (set-car! pair value))
(define (set-cdr! pair value) (set-cdr! pair value))
(define (list-tail l k)
  (let loop ((l l)) (if (zero? k) l (loop (cdr l)))))
(define (list-ref l k)
  (let loop ((l l)) (if (zero? k) (car l) (loop (cdr l)))))

;; Any tail of l, from l itself to what ends it.
(define (%tail l)
  (let loop ((l l)) (if (%stop? l) l (loop (cdr l)))))

;; The operands that one step along several lists passes, l being any of them.
(define (%row lists l) (make-list (length lists) (car l)))

(define list* cons*)
(define (xcons a b) (cons b a))
(define (car+cdr pair) (and pair (values (car pair) (cdr pair))))
(define (first l) (car l))
(define (second l) (cadr l))
(define (third l) (caddr l))
(define (fourth l) (cadddr l))
(define (fifth l) (caddddr l))
(define (sixth l) (cadddddr l))
(define (seventh l) (caddddddr l))
(define (eighth l) (cadddddddr l))
(define (ninth l) (caddddddddr l))
(define (tenth l) (cadddddddddr l))

(define (length l)
  (let loop ((l l)) (if (null? l) 0 (+ 1 (loop (cdr l))))))
(define (length+ l) (and (list? l) (length l)))
(define (list? l)
  (let loop ((l l)) (if (pair? l) (loop (cdr l)) (null? l))))
(define proper-list? list?)
(define dotted-list? list?)
(define circular-list? list?)

(define make-list
  (case-lambda
    ((size item) (let loop () (if (%test size) '() (cons item (loop)))))
    ((size) (%tree size))))
(define (list-tabulate size f)
  (let loop () (if (zero? size) '() (cons (f (%index size)) (loop)))))
(define build-list list-tabulate)
(define make-initialized-list list-tabulate)
(define (circular-list . items) (make-list (length items) (last items)))

(define (list-copy l)
  (let loop ((l l)) (if (pair? l) (cons (car l) (loop (cdr l))) l)))
(define (tree-copy tree)
  (let loop ((tree tree))
    (if (pair? tree) (cons (loop (car tree)) (loop (cdr tree))) tree)))

(define append
  (case-lambda
    ((a b) (let loop ((a a)) (if (null? a) b (cons (car a) (loop (cdr a))))))
    ((a b c) (%append a (%append b c)))
    ((l) l)
    (lists (concatenate lists))))
(define (%append a b)
  (let loop ((a a)) (if (null? a) b (cons (car a) (loop (cdr a))))))
(define (concatenate lists)
  (let loop ((lists lists))
    (cond ((null? lists) '())
          ((null? (cdr lists)) (car lists))
          (else (%append (car lists) (loop (cdr lists)))))))

(define (reverse l)
  (let loop ((l l) (done '()))
    (if (null? l) done (loop (cdr l) (cons (car l) done)))))
(define (append-reverse l tail)
  (let loop ((l l) (done tail))
    (if (null? l) done (loop (cdr l) (cons (car l) done)))))

(define last
  (case-lambda
    ((l) (let loop ((l l)) (if (null? (cdr l)) (car l) (loop (cdr l)))))
    ;; SLIB's gives the last k elements.
    ((l k) (take-right l k))))
(define (last-pair l)
  (let loop ((l l)) (if (pair? (cdr l)) (loop (cdr l)) l)))

(define (take l k)
  (let loop ((l l)) (if (%test k l) '() (cons (car l) (loop (cdr l))))))
(define list-head take)
(define (drop l k) (list-tail l k))
(define (take-right l k) (list-tail l (%index k (length l))))
(define (drop-right l k) (take l (%index k (length l))))
(define (except-last-pair l) (take l (length l)))
(define (sublist l start end) (take (list-tail l start) end))
(define (split-at l k) (and (%test l k) (values (take l k) (list-tail l k))))

(define (zip . lists)
  (let loop ((l (last lists)))
    (if (pair? l) (cons (%row lists l) (loop (cdr l))) '())))
(define (unzip1 rows) (map car rows))
(define (unzip2 rows) (and rows (values (map car rows) (map cadr rows))))
(define (unzip3 rows) (and rows (values (map car rows) (map cadr rows) (map caddr rows))))
(define (unzip4 rows)
  (and rows (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows))))
(define (unzip5 rows)
  (and rows
       (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows) (map fifth rows))))
