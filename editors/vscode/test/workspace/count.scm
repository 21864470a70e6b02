;; Counts the lines and the characters of a text in one pass.
(define (count-text text lines chars)
  (cond ((null? text)
         (cons lines chars))
        ((char=? (car text) #\newline)
         (count-text (cdr text) (+ lines 1) (+ chars 1)))
        (else
         (count-text (cdr text) lines (+ chars 1)))))

(count-text (string->list "ab\ncd\n") 0 0)
