;;; Counts the ways to place queens so that none attacks another, leaving out
;;; boards that are a turn or a reflection of an earlier one. A board lists the
;;; column of the queen in each row.

(define (range low high)
  (if (> low high) '() (cons low (range (+ low 1) high))))

(define (join a b)
  (if (null? a) b (cons (car a) (join (cdr a) b))))

(define (reverse-onto items done)
  (if (null? items) done (reverse-onto (cdr items) (cons (car items) done))))

(define (attacks? column other distance)
  (or (= column other)
      (= column (+ other distance))
      (= column (- other distance))))

(define (safe? column board distance)
  (or (null? board)
      (and (not (attacks? column (car board) distance))
           (safe? column (cdr board) (+ distance 1)))))

(define (extend-board board columns)
  (cond ((null? columns) '())
        ((safe? (car columns) board 1)
         (cons (cons (car columns) board) (extend-board board (cdr columns))))
        (else (extend-board board (cdr columns)))))

(define (extend-boards boards columns)
  (if (null? boards)
      '()
      (join (extend-board (car boards) columns)
            (extend-boards (cdr boards) columns))))

(define (boards rows columns)
  (if (= rows 0)
      (list '())
      (extend-boards (boards (- rows 1) columns) columns)))

(define (row-of column board)
  (if (= column (car board)) 1 (+ 1 (row-of column (cdr board)))))

(define (transpose board columns)
  (if (null? columns)
      '()
      (cons (row-of (car columns) board) (transpose board (cdr columns)))))

(define (flip board)
  (reverse-onto board '()))

(define (earlier? a b)
  (and (pair? a)
       (or (< (car a) (car b))
           (and (= (car a) (car b)) (earlier? (cdr a) (cdr b))))))

(define (earliest? board image turns columns)
  (or (= turns 0)
      (and (not (earlier? image board))
           (not (earlier? (flip image) board))
           (earliest? board (flip (transpose image columns)) (- turns 1) columns))))

(define (count-distinct n)
  (let ((columns (range 1 n)))
    (tally (boards n columns) columns)))

(define (tally boards columns)
  (cond ((null? boards) 0)
        ((earliest? (car boards) (car boards) 4 columns) (+ 1 (tally (cdr boards) columns)))
        (else (tally (cdr boards) columns))))

(define (total-up-to n)
  (if (= n 0) 0 (+ (count-distinct n) (total-up-to (- n 1)))))

(total-up-to 6)
