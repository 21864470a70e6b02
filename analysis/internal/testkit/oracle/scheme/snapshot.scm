;;; What a criterion sees of a value, as text. Guile and Chez both load this,
;;; after a file that defines new-table, table-ref, table-set!, opaque-kind,
;;; opaque-parts, table-entries and read-field.
;;;
;;; A criterion is a vector that holds each state's steps, each (kind key to).
;;; A set of states is a bit mask.

;; A list of any realistic test input fits; a run that exceeds this is compared
;; on the values that came before, and on how many there were.
(define snapshot-cells 200000)
(define cells-left snapshot-cells)

;; Off for one call, where a constant with holes is another object than the constant
;; that earlier calls gave. Then only a cycle is written as a back reference.
(define sees-sharing? #t)

;; The states that follow from STATES by a step for which (WANTED? kind key).
(define (advance criterion states wanted?)
  (do ((state 0 (+ state 1))
       (next 0 (if (logbit? state states)
                   (let scan ((steps (vector-ref criterion state)) (next next))
                     (cond ((null? steps) next)
                           ((or (eq? (caar steps) 'any) (wanted? (caar steps) (cadar steps)))
                            (scan (cdr steps) (logior next (ash 1 (caddar steps)))))
                           (else (scan (cdr steps) next))))
                   next)))
      ((= state (vector-length criterion)) next)))

(define (names-of kind criterion)
  (map cadr (filter (lambda (step) (eq? (car step) kind))
                    (apply append (vector->list criterion)))))

;; Lists what VALUE has for KEY, as a hash table, an association list or a property list.
(define (read-key key value)
  (let search ((rest (if (pair? value) value (table-entries value))) (left 1000))
    (cond ((or (not (pair? rest)) (= left 0)) '())
          ((pair? (car rest)) (if (eq? (caar rest) key) (list (cdar rest)) (search (cdr rest) (- left 1))))
          ((not (pair? (cdr rest))) '())
          ((eq? (car rest) key) (list (cadr rest)))
          (else (search (cddr rest) (- left 1))))))

(define (atom-value? value)
  (or (number? value) (symbol? value) (char? value) (boolean? value) (null? value)))

;; Describes RESULTS, the values of one evaluation. A part met again in the same
;; states is written as a back reference, which makes cycles finite.
(define (snapshot criterion results)
  (define port (open-output-string))
  (define visited (new-table))
  (define (emit token) (write token port) (write-char #\space port))
  (define (by-any states) (advance criterion states (lambda (kind key) #f)))
  (define (by states wanted) (advance criterion states (lambda (kind key) (eq? kind wanted))))
  (define (visit value states)
    (when (and (> states 0) (> cells-left 0))
      (set! cells-left (- cells-left 1))
      (cond ((atom-value? value) (emit value))
            ((or (string? value) (bytevector? value))
             (emit (if (> (by-any states) 0) value '<text>)))
            ((procedure? value) (emit (opaque-kind value)))
            ((assv states (table-ref visited value '())) => (lambda (earlier) (emit (list (cdr earlier)))))
            (else
             (table-set! visited value (cons (cons states (- snapshot-cells cells-left)) (table-ref visited value '())))
             (visit-parts value states)
             (for-each (lambda (name) (visit-key value states name)) (names-of 'key criterion))
             (unless sees-sharing? (table-set! visited value (cdr (table-ref visited value '()))))))))
  (define (visit-key value states name)
    (let ((next (advance criterion states (lambda (kind key) (and (eq? kind 'key) (eq? key name))))))
      (unless (= next (by-any states))
        (for-each (lambda (part) (visit part next)) (read-key name value)))))
  (define (visit-parts value states)
    (cond ((pair? value)
           (emit '<pair>)
           (visit (car value) (by states 'car))
           (visit (cdr value) (by states 'cdr)))
          ((vector? value)
           (emit (list '<vector> (vector-length value)))
           (do ((i 0 (+ i 1))) ((= i (vector-length value)))
             (visit (vector-ref value i)
                    (advance criterion states
                             (lambda (kind key) (or (eq? kind 'slots) (and (eq? kind 'slot) (= key i))))))))
          (else
           (emit (opaque-kind value))
           (for-each (lambda (part) (visit part (by-any states))) (opaque-parts value))
           (for-each (lambda (accessor)
                       (for-each (lambda (part)
                                   (visit part (advance criterion states (lambda (kind key) (and (eq? kind 'field) (eq? key accessor))))))
                                 (read-field accessor value)))
                     (names-of 'field criterion)))))
  (unless (= (length results) 1) (emit (list '<values> (length results))))
  (for-each (lambda (value) (visit value 1)) results)
  (get-output-string port))
