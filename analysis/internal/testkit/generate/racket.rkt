;; A line goes before each program that has the word in its comment.
(require rackunit) ; (check-
(struct duo (left [right #:mutable]) #:transparent) ; duo
(struct trio duo (extra) #:transparent) ; trio
(define-syntax (bind-halves use) (syntax-case use () [(_ (a b) pair body) (and (identifier? #'a) (identifier? #'b)) #'(let* ([p pair] [a (car p)] [b (cdr p)]) body)])) ; bind-halves
(define-syntax (assign-all use) (syntax-case use () [(_ [name value] ...) (with-syntax ([(t ...) (generate-temporaries #'(name ...))]) #'(let ([t value] ...) (set! name t) ...))])) ; assign-all
