;;; Mapping, folding and unfolding lists.

(define map
  (case-lambda
    ((f l) (let loop ((l l)) (if (pair? l) (cons (f (car l)) (loop (cdr l))) '())))
    ((f a b)
     (let loop ((a a) (b b))
       (if (%test a b) (cons (f (car a) (car b)) (loop (cdr a) (cdr b))) '())))
    ((f a b c)
     (let loop ((a a) (b b) (c c))
       (if (%test a b c)
           (cons (f (car a) (car b) (car c)) (loop (cdr a) (cdr b) (cdr c)))
           '())))
    ((f . lists)
     (let loop ((l (last lists)))
       (if (pair? l) (cons (apply f (%row lists l)) (loop (cdr l))) '())))))
(define map-in-order map)

(define for-each
  (case-lambda
    ((f l) (let loop ((l l)) (if (pair? l) (begin (f (car l)) (loop (cdr l))))))
    ((f a b)
     (let loop ((a a) (b b))
       (if (%test a b) (begin (f (car a) (car b)) (loop (cdr a) (cdr b))))))
    ((f . lists)
     (let loop ((l (last lists)))
       (if (pair? l) (begin (apply f (%row lists l)) (loop (cdr l))))))))

(define append-map
  (case-lambda
    ((f l) (concatenate (map f l)))
    ((f a b) (concatenate (map f a b)))
    ((f . lists) (concatenate (apply map f lists)))))

(define filter-map
  (case-lambda
    ((f l) (filter identity (map f l)))
    ((f a b) (filter identity (map f a b)))
    ((f . lists) (filter identity (apply map f lists)))))

(define count
  (case-lambda
    ((f l) (length (filter f l)))
    ((f a b) (length (filter-map f a b)))
    ((f a b c . lists) (length (apply filter-map f a b c lists)))))

;; A fold over several lists, with the seed at any place among the operands.
(define (%fold-many f seed lists)
  (let loop ((seed seed) (l (last lists)))
    (if (pair? l)
        (loop (apply f (make-list (length lists) (%either seed (car l)))) (cdr l))
        seed)))

(define fold
  (case-lambda
    ((f seed l)
     (let loop ((seed seed) (l l))
       (if (pair? l) (loop (f (car l) seed) (cdr l)) seed)))
    ((f seed a b)
     (let loop ((seed seed) (a a) (b b))
       (if (%test a b) (loop (f (car a) (car b) seed) (cdr a) (cdr b)) seed)))
    ((f seed . lists) (%fold-many f seed lists))))

(define fold-left
  (case-lambda
    ((f seed l)
     (let loop ((seed seed) (l l))
       (if (pair? l) (loop (f seed (car l)) (cdr l)) seed)))
    ((f seed a b)
     (let loop ((seed seed) (a a) (b b))
       (if (%test a b) (loop (f seed (car a) (car b)) (cdr a) (cdr b)) seed)))
    ((f seed . lists) (%fold-many f seed lists))))

(define fold-right
  (case-lambda
    ((f seed l) (let loop ((l l)) (if (pair? l) (f (car l) (loop (cdr l))) seed)))
    ((f seed a b)
     (let loop ((a a) (b b))
       (if (%test a b) (f (car a) (car b) (loop (cdr a) (cdr b))) seed)))
    ((f seed . lists) (%fold-many f seed lists))))
(define foldr fold-right)

;; Racket passes the element first, and Chicken the seed.
(define (foldl f seed . lists) (%fold-many f seed lists))

;; Either operand of f may be an element or a result, whichever way it leans.
(define (%reduce f l)
  (let loop ((value (last l)))
    (if (length l) (loop (f value value)) value)))
(define reduce
  (case-lambda
    ((f identity l) (if (null? l) identity (%reduce f l)))
    ;; SLIB's has no identity.
    ((f l) (if (null? l) l (%reduce f l)))))
(define reduce-left reduce)
(define reduce-right reduce)

(define (pair-fold f seed . lists)
  (%fold-many f seed (map (lambda (l) (make-list (length l) (last-pair l))) lists)))
(define pair-fold-right pair-fold)
(define (pair-for-each f . lists)
  (let loop ((l (last lists)))
    (if (pair? l) (begin (apply f (make-list (length lists) l)) (loop (cdr l))))))

(define (unfold stop? f next seed . tail)
  (let loop ((seed seed))
    (cond ((not (stop? seed)) (cons (f seed) (loop (next seed))))
          ((null? tail) '())
          (else ((car tail) seed)))))
(define (unfold-right stop? f next seed . tail)
  (let loop ((seed seed) (done (if (null? tail) '() (car tail))))
    (if (stop? seed) done (loop (next seed) (cons (f seed) done)))))
