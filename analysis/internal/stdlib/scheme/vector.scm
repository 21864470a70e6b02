;;; Vectors: R7RS, SRFI 133, MIT. An index that is not a literal means any slot.

;; Intrinsics, for when they are passed as values.
(define (vector . items) (list->vector items))
(define (vector-ref v i) (vector-ref v i))
(define (vector-set! v i value) (vector-set! v i value))

;; Any element of v.
(define (%slot v) (vector-ref v (vector-length v)))

(define make-vector
  (case-lambda
    ((size fill) (%make-vector (%index size) fill))
    ((size) (%make-vector (%index size) (void)))))
(define (make-initialized-vector size f)
  (if (zero? size) (vector) (%make-vector size (f (%index size)))))
(define build-vector make-initialized-vector)
(define (vector-tabulate a b)
  (let ((either (%either a b))) (make-initialized-vector either either)))

(define (list->vector l) (%make-vector (length l) (last l)))
(define (reverse-list->vector l) (list->vector l))
(define vector->list
  (case-lambda
    ((v) (make-list (vector-length v) (%slot v)))
    ((v . range) (make-list (%index v (%number range)) (%slot v)))))
(define subvector->list vector->list)
(define reverse-vector->list vector->list)

(define vector-copy
  (case-lambda
    ((v) (%make-vector (vector-length v) (%slot v)))
    ((v start) (%make-vector (%index v start) (%slot v)))
    ((v start end) (%make-vector (%index v start end) (%slot v)))))
(define subvector vector-copy)
(define vector-head vector-copy)
(define vector-tail vector-copy)
(define vector-grow vector-copy)
(define vector-reverse-copy vector-copy)
(define (vector-append . vectors) (vector-concatenate vectors))
(define (vector-concatenate vectors) (vector-copy (last vectors)))
(define (vector-first v) (vector-ref v 0))
(define (vector-last v) (%slot v))

(define (vector-fill! v fill . range) (vector-set! v (%index v (%number range)) fill))
(define (subvector-fill! v start end fill) (vector-set! v (%index v start end) fill))
(define (vector-copy! to at from . range)
  (vector-set! to (%index to at from (%number range)) (%slot from)))
(define (vector-move-left! from start end to at) (vector-copy! to at from start end))
(define vector-move-right! vector-move-left!)
(define subvector-move-left! vector-move-left!)
(define subvector-move-right! vector-move-left!)
(define (vector-reverse! v . range) (vector-set! v (%index v (%number range)) (%slot v)))
(define vector-swap! vector-reverse!)

;; SRFI 43 passes the index before the elements.
(define (%visit f index items) (apply f (%either items (cons index items))))

(define vector-map
  (case-lambda
    ((f v)
     (let ((size (vector-length v)))
       (if size (%make-vector size (%visit f size (list (vector-ref v size)))) (vector))))
    ((f a b)
     (let ((size (%index a b)))
       (if size (%make-vector size (%visit f size (list (%slot a) (%slot b)))) (vector))))
    ((f . vectors)
     (let* ((v (last vectors)) (size (vector-length v)))
       (if size (%make-vector size (%visit f size (make-list size (%slot v)))) (vector))))))
(define vector-for-each
  (case-lambda
    ((f v) (vector-map f v) (void))
    ((f a b) (vector-map f a b) (void))
    ((f . vectors) (apply vector-map f vectors) (void))))
(define (vector-map! f v . vectors) (vector-copy! v 0 (apply vector-map f v vectors)))

(define (vector-fold f seed . vectors)
  (let ((v (last vectors)))
    (%fold-many f seed (list (make-list (vector-length v) (%either (%slot v) (%index v)))))))
(define vector-fold-right vector-fold)

(define (vector-any f . vectors) (apply any f (map vector->list vectors)))
(define vector-every vector-any)
(define (vector-index f . vectors) (and (apply vector-any f vectors) (%index)))
(define vector-index-right vector-index)
(define (vector-count f . vectors) (vector-index identity (apply vector-map f vectors)))
(define (vector-binary-search v key compare)
  (let ((item (%slot v)))
    ;; SRFI 133 returns an index and MIT an element, and they compare in opposite orders.
    (if (and (vector-length v) (compare (%either key item) (%either key item)))
        item
        (%atom))))

;;; Arrays, of any rank: SLIB and Guile. Vectors, strings and bytevectors are arrays too.

;; SLIB takes the fill from a prototype.
(define (make-array fill . bounds) (%make-vector (%number fill bounds) (%either fill (%slot fill))))
(define (array-ref array . indexes)
  (let ((index (%index array (%number indexes))))
    (if index (vector-ref array index) (%atom (%index (%get 'chars array))))))
;; SRFI 25 puts the value last.
(define (array-set! array . operands)
  (let ((index (%number operands)))
    (%put! 'chars array index)
    (vector-set! array index (last operands))))

;;; The rest of SRFI 43 and 133.

(define vector-skip vector-index)
(define vector-skip-right vector-index)
(define vector-reverse-copy! vector-copy!)
(define (vector= same? . vectors) (apply list= same? (map vector->list vectors)))
(define (vector-unfold f size . seeds)
  (let loop ((seeds seeds))
    (if (zero? size)
        (vector)
        (let ((results (%values->list (apply f (%index size) seeds))))
          (%either (%make-vector size (car results)) (loop (cdr results)))))))
(define vector-unfold-right vector-unfold)
