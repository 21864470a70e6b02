;;; The student languages of How to Design Programs, where they differ from Racket.

;; There are no pairs but lists, so first and rest need not look further.
(define (cons item l) (and (%test l) (%common:cons item l)))
(define first car)
(define rest cdr)
(define (member item l) (%test (%common:member item l)))
(define member? member)
(define (memq item l) (%test (%common:memq item l)))
(define memq? memq)
(define remove-all delete)
(define quicksort %racket:sort)

;; 2htdp/batch-io, where a name may stand for the console.
(define (read-file name) (%tree (%file name #f) (read)))
(define read-lines read-file)
(define read-words read-file)
(define read-words/line read-file)
(define read-1strings read-file)
(define read-csv-file read-file)
(define (write-file name text) (display (%string name text)) (%tree (delete-file name text)))
