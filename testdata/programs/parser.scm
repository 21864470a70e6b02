;;; Parser combinators, and a small language of assignments parsed with them.
;;; A parser takes characters, and gives #f or a value paired with the rest.

(define (succeed value)
  (lambda (text) (cons value text)))

(define (satisfying wanted?)
  (lambda (text) (and (pair? text) (wanted? (car text)) text)))

(define (bind parser continue)
  (lambda (text)
    (let ((result (parser text)))
      (and result ((continue (car result)) (cdr result))))))

(define (either a b)
  (lambda (text) (or (a text) (b text))))

(define (using parser f)
  (bind parser (lambda (value) (succeed (f value)))))

(define (both combine a b)
  (bind a (lambda (x) (using b (lambda (y) (combine x y))))))

(define (keep-left a b) (both (lambda (x y) x) a b))
(define (keep-right a b) (both (lambda (x y) y) a b))

(define (between open parser close)
  (keep-right open (keep-left parser close)))

(define (many parser)
  (either (some parser) (succeed '())))

(define (some parser)
  (bind parser (lambda (x) (using (many parser) (lambda (xs) (cons x xs))))))

(define (optional parser default)
  (either parser (succeed default)))

(define (separated parser separator)
  (both cons parser (many (keep-right separator parser))))

(define (chain-left operand operator)
  (define (extend left)
    (optional (bind (both (lambda (build right) (build left right)) operator operand) extend)
              left))
  (bind operand extend))

(define (one-of parsers)
  (if (null? (cdr parsers))
      (car parsers)
      (either (car parsers) (one-of (cdr parsers)))))

(define (in-turn parsers)
  (if (null? parsers)
      (succeed '())
      (both cons (car parsers) (in-turn (cdr parsers)))))

(define (not-before parser)
  (lambda (text) (and (not (parser text)) (cons 'absent text))))

(define (end-of-text text)
  (and (null? text) (cons 'end text)))

;;; Tokens.

(define (character char)
  (satisfying (lambda (c) (char=? c char))))

(define remark
  (between (character #\{) (many (satisfying (lambda (c) (not (char=? c #\}))))) (character #\})))

(define blanks (many (either (satisfying char-whitespace?) remark)))

(define (token parser)
  (keep-left parser blanks))

(define (mark char)
  (token (character char)))

(define (keyword word)
  (token (keep-left (in-turn (map character (string->list word)))
                    (not-before (satisfying char-alphabetic?)))))

(define (digits->number digits value)
  (if (null? digits)
      value
      (digits->number (cdr digits) (+ (* value 10) (- (char->integer (car digits)) 48)))))

(define numeral
  (token (using (some (satisfying char-numeric?))
                (lambda (digits) (digits->number digits 0)))))

(define identifier
  (token (using (some (satisfying char-alphabetic?))
                (lambda (letters) (string->symbol (list->string letters))))))

;;; The grammar.

(define (binary char name)
  (using (mark char)
         (lambda (ignored) (lambda (left right) (list name left right)))))

(define (extreme word name)
  (define (nest operands)
    (if (null? (cdr operands))
        (car operands)
        (list name (car operands) (nest (cdr operands)))))
  (using (keep-right (keyword word)
                     (between (mark #\() (separated expression (mark #\,)) (mark #\))))
         nest))

(define (factor text)
  ((one-of (list numeral
                 (extreme "max" 'greater)
                 (extreme "min" 'lesser)
                 identifier
                 (between (mark #\() expression (mark #\)))
                 (using (keep-right (mark #\-) factor) (lambda (e) (list 'minus 0 e)))))
   text))

(define (term text)
  ((chain-left factor (either (binary #\* 'times) (binary #\/ 'over))) text))

(define (expression text)
  ((chain-left term (either (binary #\+ 'plus) (binary #\- 'minus))) text))

(define assignment
  (both cons (between (optional (keyword "let") '()) identifier (mark #\=)) expression))

(define script
  (between blanks (separated assignment (mark #\;)) end-of-text))

;;; What is done with the tree.

(define (fold-tree on-number on-name on-operation)
  (define (walk e)
    (cond ((number? e) (on-number e))
          ((symbol? e) (on-name e))
          (else (on-operation (car e) (walk (cadr e)) (walk (caddr e))))))
  walk)

(define (operate name a b)
  (case name
    ((plus) (+ a b))
    ((minus) (- a b))
    ((times) (* a b))
    ((greater) (max a b))
    ((lesser) (min a b))
    (else (quotient a b))))

(define (evaluator env)
  (fold-tree (lambda (n) n) (lambda (name) (cdr (assq name env))) operate))

(define depth-of
  (fold-tree (lambda (n) 0) (lambda (name) 0) (lambda (name a b) (+ 1 (max a b)))))

(define names-in
  (fold-tree (lambda (n) '()) list (lambda (name a b) (append a b))))

(define show
  (fold-tree number->string
             symbol->string
             (lambda (name a b) (string-append (symbol->string name) "(" a ", " b ")"))))

(define simplify
  (fold-tree (lambda (n) n)
             (lambda (name) name)
             (lambda (name a b)
               (if (and (number? a) (number? b)) (operate name a b) (list name a b)))))

(define (execute assignments env)
  (if (null? assignments)
      env
      (execute (cdr assignments)
               (cons (cons (caar assignments) ((evaluator env) (cdar assignments))) env))))

(define (run source)
  (let ((result (script (string->list source))))
    (and result
         (let ((assignments (car result)))
           (list (execute assignments '())
                 (map (lambda (a) (depth-of (cdr a))) assignments)
                 (map (lambda (a) (names-in (cdr a))) assignments)
                 (map (lambda (a) (show (simplify (cdr a)))) assignments))))))

(run " let w = 3 * 4; h = max(w + 3, 7) * 2 {twice}; area = w * h - -w / 4")
