;;; Reads two relations from text, indexes them in search trees, and joins them.
;;; A row is three numbers. A tree is empty, a leaf, or a node with a dividing key.

(define (leaf key row) (list 'leaf key row))
(define (node key low high) (list 'node key low high))
(define (leaf? tree) (eq? (car tree) 'leaf))
(define (key-of tree) (cadr tree))
(define (row-of tree) (caddr tree))
(define (low-of tree) (caddr tree))
(define (high-of tree) (cadddr tree))

(define (insert key row tree)
  (cond ((null? tree) (leaf key row))
        ((leaf? tree)
         (cond ((< key (key-of tree)) (node key (leaf key row) tree))
               ((> key (key-of tree)) (node (key-of tree) tree (leaf key row)))
               (else (leaf key row))))
        ((<= key (key-of tree))
         (node (key-of tree) (insert key row (low-of tree)) (high-of tree)))
        (else
         (node (key-of tree) (low-of tree) (insert key row (high-of tree))))))

(define (look-up key tree)
  (cond ((null? tree) #f)
        ((leaf? tree) (and (= key (key-of tree)) (row-of tree)))
        ((<= key (key-of tree)) (look-up key (low-of tree)))
        (else (look-up key (high-of tree)))))

;;; Reading. Each reader returns what it read, paired with the remaining text.

(define (skip-blanks text)
  (if (and (pair? text) (char-whitespace? (car text)))
      (skip-blanks (cdr text))
      text))

(define (digit-of char)
  (- (char->integer char) (char->integer #\0)))

(define (read-digits text value)
  (if (and (pair? text) (char-numeric? (car text)))
      (read-digits (cdr text) (+ (* value 10) (digit-of (car text))))
      (cons value (skip-blanks text))))

(define (read-row text)
  (let* ((a (read-digits text 0))
         (b (read-digits (cdr a) 0))
         (c (read-digits (cdr b) 0)))
    (cons (list (car a) (car b) (car c)) (cdr c))))

(define (column row n)
  (if (= n 0) (car row) (column (cdr row) (- n 1))))

(define (read-tree text key-column tree)
  (if (null? text)
      tree
      (let* ((result (read-row text))
             (row (car result)))
        (read-tree (cdr result) key-column (insert (column row key-column) row tree)))))

(define (index text key-column)
  (read-tree (skip-blanks (string->list text)) key-column '()))

;;; Joining.

(define (join-rows a b)
  (list (column a 0) (column a 1) (column a 2) (column b 1) (column b 2)))

(define (join-trees outer inner joined)
  (cond ((or (null? outer) (null? inner)) joined)
        ((leaf? outer)
         (let* ((row (row-of outer))
                (match (look-up (column row 2) inner)))
           (if match
               (insert (key-of outer) (join-rows row match) joined)
               joined)))
        (else
         (join-trees (low-of outer) inner (join-trees (high-of outer) inner joined)))))

(define (rows-of tree later)
  (cond ((null? tree) later)
        ((leaf? tree) (cons (row-of tree) later))
        (else (rows-of (low-of tree) (rows-of (high-of tree) later)))))

(define (with-costs rows)
  (if (null? rows)
      '()
      (let ((row (car rows)))
        (cons (list (column row 0) (* (column row 1) (column row 3)) (column row 4))
              (with-costs (cdr rows))))))

;; Order, quantity and part; then part, price and shelf.
(define orders "14 3 7  9 1 2  21 5 4  3 2 7  17 8 5  11 4 9  6 6 1  25 1 4")
(define parts "4 120 31  7 45 12  1 300 8  9 15 27  2 80 19  8 60 3")

(with-costs (rows-of (join-trees (index orders 0) (index parts 0) '()) '()))
