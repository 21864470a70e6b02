;;; Answers requests, for Guile and Chez alike. A request is
;;;   (mode text probe criterion fuel)
;;; and its answer is four lines: why the run failed, or nothing; the fuel used;
;;; how many values the target took; how many lines follow, one for each value.
;;; With no criterion, the values are the lines that the program prints.

(define current-criterion #f)
(define see-values? #f)
(define taken 0)
(define snapshots '())
(define printed #f)
;; This is what had been printed when the run stopped being of interest, or #f.
(define printed-in-time #f)

(define (see! results)
  (when see-values?
    (set! taken (+ taken 1))
    (when (> cells-left 0)
      (set! snapshots (cons (snapshot current-criterion results) snapshots)))))

(define (see-lines! text)
  (let scan ((start 0) (end 0))
    (when (< start (string-length text))
      (if (or (= (+ end 1) (string-length text)) (char=? (string-ref text end) #\newline))
          (let ((port (open-output-string)))
            (write (substring text start (+ end 1)) port)
            (set! taken (+ taken 1))
            (set! snapshots (cons (get-output-string port) snapshots))
            (scan (+ end 1) (+ end 1)))
          (scan start (+ end 1))))))

(define (read-forms text)
  (let ((port (open-input-string text)))
    (let next ((forms '()))
      (let ((form (read port)))
        (if (eof-object? form) (reverse forms) (next (cons form forms)))))))

;; Runs each form by EVALUATE and sees the value of the last.
(define (run-plain forms evaluate)
  (cond ((null? forms) #f)
        ((null? (cdr forms)) (see! (call-with-values (lambda () (evaluate (car forms))) list)))
        (else (evaluate (car forms)) (run-plain (cdr forms) evaluate))))

(define (answer-line value)
  (string-for-each (lambda (c) (write-char (if (char=? c #\newline) #\space c)))
                   (if (number? value) (number->string value) value))
  (newline))

;; (RUN mode text probe fuel) gives the failure and the fuel used.
(define (serve run flush)
  (let ((request (read)))
    (unless (eof-object? request)
      (apply (lambda (mode text probe criterion fuel)
               (set! current-criterion criterion)
               (set! see-values? criterion)
               (set! cells-left snapshot-cells)
               (set! taken 0)
               (set! printed (open-output-string))
               (set! printed-in-time #f)
               (set! snapshots '())
               (let ((ending (parameterize ((current-output-port printed)
                                            (current-input-port (open-input-string "")))
                               (run mode text probe fuel))))
                 (unless criterion (see-lines! (or printed-in-time (get-output-string printed))))
                 (for-each answer-line (append ending (list taken (length snapshots)) (reverse snapshots)))))
             request)
      (flush)
      (serve run flush))))
