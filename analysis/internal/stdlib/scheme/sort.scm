;;; Sorting. Dialects disagree on whether the sequence or the predicate comes
;;; first, so each operand is taken for both, and for a list and a vector alike.

;; Any element of a list or vector.
(define (%element sequence) (%either (last sequence) (%slot sequence)))

;; A number that depends on the length of a sequence and on how less? orders item.
;; Guile sorts strings and bytevectors too, whose contents are field chars.
(define (%order sequence less? item)
  (let loop ((size (%index (length sequence) sequence (%get 'chars sequence))))
    (if (and size (less? item item)) (loop size) size)))

(define (%sort a b)
  (let* ((either (%either a b))
         (item (%element either))
         (size (%order either either item)))
    (if size (%either (make-list size item) (%make-vector size item)) either)))
;; SRFI 95 takes a key last, and SRFI 132 a range of a vector.
(define (%by less? key) (lambda (a b) (less? (key a) (key b))))
(define sort
  (case-lambda
    ((a b) (%sort a b))
    ((sequence less? key) (%sort sequence (%by less? key)))))
(define (vector-sort a b . range) (and (%boolean range) (%sort a b)))
(define vector-stable-sort vector-sort)
(define list-stable-sort sort)
(define stable-sort sort)
(define list-sort sort)
(define sort-list sort)

(define (%sort! a b)
  (let* ((either (%either a b))
         (item (%element either))
         (size (%order either either item))
         (pair (last-pair either)))
    (if size
        (begin (vector-set! either size item)
               (%put! 'chars either size)
               (set-car! pair item)
               (set-cdr! pair (%either pair '()))
               pair)
        either)))
(define sort!
  (case-lambda
    ((a b) (%sort! a b))
    ((sequence less? key) (%sort! sequence (%by less? key)))))
(define (vector-sort! a b . range) (and (%boolean range) (%sort! a b)))
(define vector-stable-sort! vector-sort!)
(define list-stable-sort! sort!)
(define stable-sort! sort!)
(define list-sort! sort!)
(define sort-list! sort!)

;; MIT's sort a vector in place, and other libraries' return a new list.
(define merge-sort sort!)
(define merge-sort! sort!)
(define quick-sort sort!)
(define quick-sort! sort!)

(define (vector-sorted? a b . range)
  (let ((either (%either a b))) (%boolean range (%order either either (%element either)))))
(define sorted?
  (case-lambda
    ((a b) (vector-sorted? a b))
    ((sequence less? key) (vector-sorted? sequence (%by less? key)))))
(define list-sorted? sorted?)

(define merge
  (case-lambda
    ((a b c) (lset-union (%either a c) a b c))
    ((a b less? key) (lset-union (%by less? key) a b))))
(define list-merge merge)
(define (merge! a b c . key) (%reuse! (%either a b c) (apply merge a b c key)))
(define list-merge! merge!)
(define (vector-merge less? a b . range) (vector-sort less? (vector-append a b) range))
(define (vector-merge! less? to a b . range) (vector-copy! to 0 (vector-merge less? a b range) range))

(define (list-delete-neighbor-dups same? l) (delete-duplicates l same?))
(define (list-delete-neighbor-dups! same? l) (delete-duplicates! l same?))
(define vector-delete-neighbor-dups vector-sort)
(define (vector-delete-neighbor-dups! same? v . range) (and (vector-sort! same? v range) (%index)))

(define (vector-find-median less? v default . mean)
  (let ((item (%slot v)))
    (if (%order v less? item)
        (%either item (if (pair? mean) ((car mean) item item) (%index item)))
        default)))
(define (vector-find-median! less? v default . mean)
  (%sort! less? v)
  (apply vector-find-median less? v default mean))
(define (vector-select! less? v k . range) (and (vector-sort! less? v k range) (%slot v)))
(define vector-separate! vector-select!)
