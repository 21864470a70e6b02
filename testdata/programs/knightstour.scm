;;; A knight's tour, by depth-first search that tries the most cramped square
;;; first. A board is its size, the number of moves made, and the squares visited.

(define (square-at column row) (cons column row))
(define (column-of square) (car square))
(define (row-of square) (cdr square))

(define (same-square? a b)
  (and (= (column-of a) (column-of b)) (= (row-of a) (row-of b))))

(define (new-board size start) (list size 1 (list start)))
(define (size-of board) (car board))
(define (moves-of board) (cadr board))
(define (trail-of board) (caddr board))
(define (knight-of board) (car (trail-of board)))

(define (move-to square board)
  (list (size-of board) (+ (moves-of board) 1) (cons square (trail-of board))))

(define (finished? board)
  (= (moves-of board) (* (size-of board) (size-of board))))

(define (on-board? square size)
  (and (<= 1 (column-of square) size) (<= 1 (row-of square) size)))

(define (visited? square trail)
  (and (pair? trail)
       (or (same-square? square (car trail)) (visited? square (cdr trail)))))

(define (free? square board)
  (and (on-board? square (size-of board)) (not (visited? square (trail-of board)))))

(define jumps
  (list (cons 1 2) (cons 2 1) (cons 2 -1) (cons 1 -2)
        (cons -1 -2) (cons -2 -1) (cons -2 1) (cons -1 2)))

(define (jump square offset)
  (square-at (+ (column-of square) (car offset)) (+ (row-of square) (cdr offset))))

(define (free-squares offsets board)
  (if (null? offsets)
      '()
      (let ((square (jump (knight-of board) (car offsets)))
            (others (free-squares (cdr offsets) board)))
        (if (free? square board) (cons square others) others))))

;;; Choosing. A choice is a board paired with the number of ways on from it.

(define (choices squares board)
  (if (null? squares)
      '()
      (let ((next (move-to (car squares) board)))
        (cons (cons next (length (free-squares jumps next)))
              (choices (cdr squares) board)))))

(define (insert-choice choice sorted)
  (if (or (null? sorted) (<= (cdr choice) (cdar sorted)))
      (cons choice sorted)
      (cons (car sorted) (insert-choice choice (cdr sorted)))))

(define (sort-choices choices)
  (if (null? choices)
      '()
      (insert-choice (car choices) (sort-choices (cdr choices)))))

(define (push-choices choices stack)
  (cond ((null? choices) stack)
        ((and (= (cdar choices) 0) (not (finished? (caar choices))))
         (push-choices (cdr choices) stack))
        (else (cons (caar choices) (push-choices (cdr choices) stack)))))

(define (search stack tried)
  (cond ((null? stack) #f)
        ((finished? (car stack)) (cons (car stack) tried))
        (else
         (let* ((board (car stack))
                (options (choices (free-squares jumps board) board)))
           (search (push-choices (sort-choices options) (cdr stack)) (+ tried 1))))))

;;; Drawing.

(define (move-number square trail n)
  (if (same-square? square (car trail))
      n
      (move-number square (cdr trail) (- n 1))))

(define (padded n)
  (string-append (if (< n 10) "  " " ") (number->string n)))

(define (draw-row board column row)
  (if (> column (size-of board))
      ""
      (string-append
       (padded (move-number (square-at column row) (trail-of board) (moves-of board)))
       (draw-row board (+ column 1) row))))

(define (draw-rows board row)
  (if (> row (size-of board))
      '()
      (cons (draw-row board 1 row) (draw-rows board (+ row 1)))))

(define (closed? board start)
  (= 2 (abs (* (- (column-of start) (column-of (knight-of board)))
               (- (row-of start) (row-of (knight-of board)))))))

(define (tour size start)
  (let ((found (search (list (new-board size start)) 0)))
    (and found
         (list (draw-rows (car found) 1)
               (if (closed? (car found) start) 'closed 'open)
               (cdr found)))))

(tour 5 (square-at 1 1))
