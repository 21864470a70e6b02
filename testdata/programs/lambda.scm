;;; Two evaluators for the lambda calculus with numbers: one passes environments
;;; and one substitutes. The result pairs their common answer with the input.

(define (var name) (list 'var name))
(define (num n) (list 'num n))
(define (fun name body) (list 'fun name body))
(define (app f x) (list 'app f x))
(define (add a b) (list 'add a b))
(define (if-zero test yes no) (list 'if-zero test yes no))

(define (kind term) (car term))
(define (part-1 term) (cadr term))
(define (part-2 term) (caddr term))
(define (part-3 term) (cadddr term))

;;; With environments. Operands are passed unevaluated, as thunks.

(define (closure term env) (list 'closure term env))

(define (look-up name env)
  (if (eq? name (caar env)) (cdar env) (look-up name (cdr env))))

(define (evaluate term env)
  (case (kind term)
    ((num) term)
    ((fun) (closure term env))
    ((var) (let ((thunk (look-up (part-1 term) env)))
             (evaluate (part-1 thunk) (part-2 thunk))))
    ((add) (num (+ (part-1 (evaluate (part-1 term) env))
                   (part-1 (evaluate (part-2 term) env)))))
    ((if-zero) (if (= 0 (part-1 (evaluate (part-1 term) env)))
                   (evaluate (part-2 term) env)
                   (evaluate (part-3 term) env)))
    (else (enter (evaluate (part-1 term) env) (closure (part-2 term) env)))))

(define (enter f thunk)
  (let ((code (part-1 f)))
    (evaluate (part-2 code) (cons (cons (part-1 code) thunk) (part-2 f)))))

;;; By substitution. Only closed terms are substituted, so nothing is captured.

(define (substitute term name value)
  (case (kind term)
    ((num) term)
    ((var) (if (eq? (part-1 term) name) value term))
    ((fun) (if (eq? (part-1 term) name)
               term
               (fun (part-1 term) (substitute (part-2 term) name value))))
    (else (cons (kind term) (substitute-each (cdr term) name value)))))

(define (substitute-each terms name value)
  (if (null? terms)
      '()
      (cons (substitute (car terms) name value)
            (substitute-each (cdr terms) name value))))

(define (normalise term)
  (case (kind term)
    ((add) (num (+ (part-1 (normalise (part-1 term))) (part-1 (normalise (part-2 term))))))
    ((if-zero) (normalise (if (= 0 (part-1 (normalise (part-1 term))))
                              (part-2 term)
                              (part-3 term))))
    ((app) (let ((f (normalise (part-1 term))))
             (normalise (substitute (part-2 f) (part-1 f) (part-2 term)))))
    (else term)))

;;; Showing.

(define (bracket a middle b)
  (string-append "(" a middle b ")"))

(define (show term)
  (case (kind term)
    ((num) (number->string (part-1 term)))
    ((var) (symbol->string (part-1 term)))
    ((fun) (bracket (symbol->string (part-1 term)) " -> " (show (part-2 term))))
    ((add) (bracket (show (part-1 term)) " + " (show (part-2 term))))
    ((app) (bracket (show (part-1 term)) " " (show (part-2 term))))
    (else (bracket (show (part-1 term)) " ? " (bracket (show (part-2 term)) " : " (show (part-3 term)))))))

;;; Some terms.

(define fix
  (let ((half (fun 'x (app (var 'f) (app (var 'x) (var 'x))))))
    (fun 'f (app half half))))

(define sum-up-to
  (app fix
       (fun 'sum
            (fun 'n (if-zero (var 'n)
                             (num 0)
                             (add (var 'n) (app (var 'sum) (add (var 'n) (num -1)))))))))

(define twice
  (fun 'f (fun 'x (app (var 'f) (app (var 'f) (var 'x))))))

(define (main n)
  (let* ((term (app (app twice sum-up-to) (num n)))
         (value (evaluate term '())))
    (cons (and (equal? value (normalise term))
               (string-append (show term) " = " (show value)))
          (list n))))

(main 3)
