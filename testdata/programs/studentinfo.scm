;;; A class register. A student is a name, a year, a town and a list of marks.

(define (student name year town marks) (list name year town marks))
(define (name-of s) (car s))
(define (year-of s) (cadr s))
(define (town-of s) (caddr s))
(define (marks-of s) (cadddr s))

(define (total marks)
  (if (null? marks) 0 (+ (car marks) (total (cdr marks)))))

(define (average marks)
  (quotient (total marks) (length marks)))

(define (best marks)
  (if (null? (cdr marks)) (car marks) (max (car marks) (best (cdr marks)))))

(define (grade mark)
  (cond ((>= mark 85) 'distinction)
        ((>= mark 70) 'merit)
        ((>= mark 50) 'pass)
        (else 'fail)))

(define (in-year year students)
  (cond ((null? students) '())
        ((= (year-of (car students)) year)
         (cons (car students) (in-year year (cdr students))))
        (else (in-year year (cdr students)))))

(define (count-from town students)
  (cond ((null? students) 0)
        ((eq? (town-of (car students)) town) (+ 1 (count-from town (cdr students))))
        (else (count-from town (cdr students)))))

(define (report-card s everyone)
  (let ((marks (marks-of s)))
    (list (name-of s)
          (grade (average marks))
          (best marks)
          (- (count-from (town-of s) everyone) 1))))

(define (report-cards students everyone)
  (if (null? students)
      '()
      (cons (report-card (car students) everyone)
            (report-cards (cdr students) everyone))))

(define register
  (list (student "S01" 1 'north (list 91 84 88 95))
        (student "S02" 2 'south (list 55 61 47 70))
        (student "S03" 2 'north (list 78 72 80 69))
        (student "S04" 3 'east (list 40 52 38 45))
        (student "S05" 2 'west (list 88 93 79 90))
        (student "S06" 1 'south (list 66 59 73 71))
        (student "S07" 2 'east (list 35 48 51 42))
        (student "S08" 3 'north (list 82 77 85 80))))

(report-cards (in-year 2 register) register)
