;;; Strings and bytevectors, where they change or call a procedure: R7RS, SRFI 13,
;;; R6RS, MIT, Guile. The rest are primitives.

(define (string-set! target index value) (%put! 'chars target (%index target index value)))
(define bytevector-u8-set! string-set!)
(define u8vector-set! string-set!)
(define byte-set! string-set!)
(define bytevector-s8-set! string-set!)
(define bytevector-u16-native-set! string-set!)
(define bytevector-u32-native-set! string-set!)
(define bytevector-s32-native-set! string-set!)
(define bytevector-u64-native-set! string-set!)
(define bytevector-ieee-double-native-set! string-set!)

(define (string-fill! target . operands) (%put! 'chars target (%number target operands)))
(define substring-fill! string-fill!)
(define bytevector-fill! string-fill!)
(define bytevector-u16-set! string-fill!)
(define bytevector-s16-set! string-fill!)
(define bytevector-u32-set! string-fill!)
(define bytevector-s32-set! string-fill!)
(define bytevector-u64-set! string-fill!)
(define bytevector-s64-set! string-fill!)
(define bytevector-uint-set! string-fill!)
(define bytevector-sint-set! string-fill!)
(define bytevector-ieee-single-set! string-fill!)
(define bytevector-ieee-double-set! string-fill!)

(define (string-reverse! target . range)
  (and (%boolean range) (begin (string-fill! target range) target)))
(define string-upcase! string-reverse!)
(define string-downcase! string-reverse!)
(define string-capitalize! string-reverse!)

;; R7RS puts the target first, and R6RS and Chez third. MIT returns an index.
(define (string-copy! a at b . range)
  (let ((written (%number a at b range)))
    (%put! 'chars (%either a b) written)
    written))
(define bytevector-copy! string-copy!)
(define (substring-move! from start end to at) (string-fill! to from start end at))
(define substring-move-left! substring-move!)
(define substring-move-right! substring-move!)

;; A number that depends on a string, on a character, character set or predicate
;; that is tried on it, and on the other operands.
(define (%scan s matcher others)
  (let ((read (%number s matcher others)))
    (if (and read (matcher (%char read))) read read)))

(define (string-index s matcher . range) (and (%scan s matcher range) (%index)))
(define string-index-right string-index)
(define string-rindex string-index)
(define string-skip string-index)
(define string-skip-right string-index)
(define string-count string-index)
(define string-search-for-char string-index)
(define string-find-next-char string-index)
(define string-find-previous-char string-index)

(define string-trim
  (case-lambda
    ((s) (%string s))
    ((s matcher . range) (%string (%scan s matcher range)))))
(define string-trim-left string-trim)
(define string-trim-right string-trim)
(define string-trim-both string-trim)

;; Dialects disagree on which operand is the string.
(define (string-filter a b . range)
  (let ((either (%either a b))) (%string (%scan either either range))))
(define string-delete string-filter)
(define string-split
  (case-lambda
    ((s) (%tree s))
    ((a b . others) (%tree (apply string-filter a b others)))))
(define string-tokenize string-split)

;; A list of the characters of s that the other operands select.
(define (%chars s others)
  (let ((read (%number s others))) (make-list read (%char read))))

;; R7RS takes more strings where SRFI 13 takes a range, so f may get any number
;; of characters.
(define (%map-chars f s others)
  (let ((chars (%chars s others))) (map (lambda (char) (apply f chars)) chars)))
(define string-map
  (case-lambda
    ((f s) (%string (map f (%chars s #f))))
    ((f s . others) (%string (%map-chars f s others)))))
(define string-for-each
  (case-lambda
    ((f s) (if (string-length s) (begin (f (%char s)) (void))))
    ((f s . others) (%map-chars f s others) (void))))
(define (string-map! f s . range) (string-fill! s (map f (%chars s range))))
(define (string-for-each-index f s . range) (for-each f (%tree (%index s (%number range)))))

(define (string-any matcher s . range)
  (%either (any matcher (%chars s range)) (%boolean matcher s range)))
(define string-every string-any)
(define (string-fold f seed s . range) (fold f seed (%chars s range)))
(define string-fold-right string-fold)
(define (string-tabulate f size) (%string (list-tabulate size f)))
(define (build-string size f) (%string (list-tabulate size f)))
(define (string-unfold stop? f next seed) (%string (unfold stop? f next seed)))
(define string-unfold-right string-unfold)

(define (char-set-fold f seed set) (fold f seed (%chars set #f)))
(define (char-set-for-each f set) (for-each f (%chars set #f)))
(define (char-set-map f set) (%tree (map f (%chars set #f))))
(define (char-set-filter keep? set . base) (%tree (%scan set keep? base)))

;;; Vectors of numbers: SRFI 4, Chez, Racket. They are bytevectors to the analysis.

(define s8vector-set! string-set!)
(define u16vector-set! string-set!)
(define s16vector-set! string-set!)
(define u32vector-set! string-set!)
(define s32vector-set! string-set!)
(define u64vector-set! string-set!)
(define s64vector-set! string-set!)
(define f32vector-set! string-set!)
(define f64vector-set! string-set!)
(define fxvector-set! string-set!)
(define flvector-set! string-set!)
(define bytevector-s16-native-set! string-set!)
(define bytevector-s64-native-set! string-set!)
(define bytevector-ieee-single-native-set! string-set!)
(define fxvector-fill! string-fill!)
(define u8vector-fill! string-fill!)

;;; SRFI 13's and 14's that may give back, or change, what they are given.

(define (substring/shared s . range) (if (%boolean s range) s (%string s range)))
(define (string-append/shared . strings) (string-concatenate/shared strings))
(define (string-concatenate/shared strings) (if (%boolean strings) (last strings) (%string strings)))
(define string-titlecase! string-reverse!)
(define char-set-any string-any)
(define char-set-every string-any)
(define (char-set-count wanted? set) (%scan set wanted? #f))
