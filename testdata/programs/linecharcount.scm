;;; Counts the lines and the characters of a text in one pass.

(define (newline? char)
  (char=? char #\newline))

(define (count-text text lines chars)
  (cond ((null? text)
         (cons lines chars))
        ((newline? (car text))
         (count-text (cdr text) (+ lines 1) (+ chars 1)))
        (else
         (count-text (cdr text) lines (+ chars 1)))))

(define (join-lines lines)
  (if (null? lines)
      ""
      (string-append (car lines) "\n" (join-lines (cdr lines)))))

(define poem
  (join-lines (list "An old silent pond"
                    "a frog jumps in"
                    "the sound of water")))

(count-text (string->list poem) 0 0)
