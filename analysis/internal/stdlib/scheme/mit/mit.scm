;;; MIT Scheme's own procedures.

(define vector-map %vector-map)
(define vector-for-each %vector-for-each)
(define (remove drop? l) (filter drop? l))
(define (for-all? l test) (any test l))
(define there-exists? for-all?)
(define (map* tail f . lists) (append (apply map f lists) tail))
(define (for-each-vector-element v f) (%vector-for-each f v))
(define (guarantee test object . caller) (if (test object) object (error object caller)))
(define identity-procedure identity)
(define constant-procedure const)
(define vector-8b-set! string-set!)

(define (integer-divide n d) (cons (%index n d) (%index n d)))
(define integer-divide-quotient car)
(define integer-divide-remainder cdr)

;; A weak pair is of another type, which pair? denies.
(define (weak-cons a b) (%make 'weak-car a 'weak-cdr b))
(define (weak-car pair) (%either (%get 'weak-car pair) #f))
(define (weak-cdr pair) (%get 'weak-cdr pair))
(define (weak-set-car! pair value) (%put! 'weak-car pair value))
(define (weak-set-cdr! pair value) (%put! 'weak-cdr pair value))

(define (string-builder . options)
  (let ((port (open-output-string)))
    (lambda operands (%emit port (cons options operands)) (%either (get-output-string port) (%index)))))
(define (write-line datum . port) (%emit (%either (current-output-port) (last port)) datum))

(define merge-pathnames %resolve-path)
(define enough-namestring %resolve-path)
(define working-directory-pathname %resolve-path)
(define pwd %resolve-path)
(define directory-read %resolve-path)
(define file-directory? %resolve-path)
(define file-modification-time %resolve-path)
(define burst-string string-split)
