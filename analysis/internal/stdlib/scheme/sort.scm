;;; Sorting. Dialects disagree on whether the sequence or the predicate comes
;;; first, so each operand is taken for both, and for a list and a vector alike.

;; Any element of a list or vector.
(define (%element sequence) (%either (last sequence) (%slot sequence)))

;; A number that depends on the length of a sequence and on how less? orders item.
;; Guile sorts strings and bytevectors too, whose contents are field chars.
(define (%order sequence less? item)
  (let loop ((size (%index (length sequence) sequence (%get 'chars sequence))))
    (if (and size (less? item item)) (loop size) size)))

(define (sort a b)
  (let* ((either (%either a b))
         (item (%element either))
         (size (%order either either item)))
    (if size (%either (make-list size item) (%make-vector size item)) either)))
(define stable-sort sort)
(define list-sort sort)
(define sort-list sort)
(define vector-sort sort)

(define (sort! a b)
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
(define stable-sort! sort!)
(define list-sort! sort!)
(define sort-list! sort!)
(define vector-sort! sort!)

;; MIT's sort a vector in place, and other libraries' return a new list.
(define merge-sort sort!)
(define merge-sort! sort!)
(define quick-sort sort!)
(define quick-sort! sort!)

(define (sorted? a b)
  (let ((either (%either a b))) (%test (%order either either (%element either)))))
(define list-sorted? sorted?)
(define vector-sorted? sorted?)

(define (merge a b c) (lset-union (%either a c) a b c))
(define list-merge merge)
(define (merge! a b c) (%reuse! (%either a b c) (merge a b c)))
(define list-merge! merge!)
