;;; Chez Scheme's own procedures.

(define vector-map %vector-map)
;; These give what their last call does.
(define for-each
  (case-lambda
    ((f l) (let loop ((l l)) (if (pair? l) (if (pair? (cdr l)) (begin (f (car l)) (loop (cdr l))) (f (car l))))))
    ((f . lists) (last (apply map f lists)))))
(define (vector-for-each f . vectors) (apply for-each f (map vector->list vectors)))
(define (string-for-each f . strings) (apply for-each f (map string->list strings)))
;; A promise is a procedure.
(define (force promise) (%either (%common:force promise) (promise)))
(define (remove item l) (delete item l))
(define (enumerate l) (iota (length l)))
(define (subst new old tree)
  (let loop ((tree tree))
    (cond ((equal? old tree) new)
          ((pair? tree) (%either tree (cons (loop (car tree)) (loop (cdr tree)))))
          (else tree))))
(define substq subst)
(define substv subst)
(define weak-cons cons)
(define ephemeron-cons cons)
(define (vector->immutable-vector v) (%either v (vector-copy v)))
(define (string-truncate! s size) (string-fill! s size) s)

(define getprop %property)
(define putprop %set-property!)
(define remprop %remove-property!)

(define (printf template . operands) (display (%string template operands)))
(define (display-condition condition . port) (%emit (%either (current-output-port) (last port)) condition))
(define display-string display)
(define console-output-port current-output-port)
(define console-error-port current-error-port)
(define console-input-port current-input-port)
(define assertion-violationf assertion-violation)
(define (random-seed . seed) (%consume (%global 'random) (%number seed)))

(define current-directory %current-directory)
(define cd %current-directory)
(define directory-list %resolve-path)
(define file-directory? %resolve-path)
(define file-regular? %resolve-path)
(define mkdir delete-file)
(define delete-directory delete-file)
(define current-date getenv)
