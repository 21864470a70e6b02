; make-cell cell- cell? set-cell-
(define-record-type cell (make-cell left right) cell?
  (left cell-left set-cell-left!) (right cell-right set-cell-right!))

; poke!
(define (poke! pair value) (set-car! pair value))

; first-of
(define (first-of items) (car items))

; call-on
(define (call-on procedure argument) (procedure argument))

; twice
(define (twice procedure argument) (call-on procedure (call-on procedure argument)))

; compose-two
(define (compose-two outer inner) (lambda (x) (outer (inner x))))

; constantly
(define (constantly value) (lambda ignored value))

; map-in-turn
(define (map-in-turn procedure items)
  (if (null? items) '()
      (let ((head (procedure (car items)))) (cons head (map-in-turn procedure (cdr items))))))

; make-counter
(define (make-counter n) (lambda () (set! n (+ n 1)) n))

; make-object
(define (make-object state)
  (lambda (message . arguments)
    (case message ((get) state) ((put) (set! state (car arguments))))))

; make-generator
(define (make-generator items last)
  (define return #f)
  (define (resume ignored)
    (for-each (lambda (item) (call/cc (lambda (k) (set! resume k) (return item)))) items)
    (set! resume (lambda (ignored) (return last)))
    (return last))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))

; make-queue
(define (make-queue item) (let ((link (list item))) (cons link link)))

; enqueue!
(define (enqueue! queue item)
  (let ((link (list item))) (set-cdr! (cdr queue) link) (set-cdr! queue link)))

; make-ring
(define (make-ring a b) (let ((ring (list a b))) (set-cdr! (cdr ring) ring) ring))

; increment!
(define-syntax increment! (syntax-rules () ((_ name by) (set! name (+ name by)))))

; exchange!
(define-syntax exchange! (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))

; repeat-times
(define-syntax repeat-times
  (syntax-rules () ((_ (i n) body ...) (let loop ((i 0)) (when (< i n) body ... (loop (+ i 1)))))))

; with-escape
(define-syntax with-escape (syntax-rules () ((_ k body ...) (call/cc (lambda (k) body ...)))))

; choose
(define-syntax choose
  (syntax-rules (otherwise)
    ((_ (otherwise value)) value)
    ((_ (test value) clause ...) (if test value (choose clause ...)))))

; bind-all
(define-syntax bind-all
  (syntax-rules ()
    ((_ () body) body)
    ((_ ((name value) binding ...) body) ((lambda (name) (bind-all (binding ...) body)) value))))

; second-form
(define-syntax second-form (syntax-rules () ((_ a b) b)))

; evaluate-twice
(define-syntax evaluate-twice (syntax-rules () ((_ form) (begin form form))))

; look-up
(define (look-up key entries) (let ((entry (assq key entries))) (and entry (cdr entry))))

; value-of
(define (value-of key entries) (cond ((null? entries) #f) ((eq? key (caar entries)) (cdar entries)) (else (value-of key (cdr entries)))))

; entry-of
(define (entry-of key entries) (let ((entry (car entries))) (if (equal? (car entry) key) entry (entry-of key (cdr entries)))))

; make-server send
(define (make-server first second)
  (define (swap) (let ((held first)) (set! first second) (set! second held) held))
  (define (dispatch message) (case message ((a) first) ((b) second) (else (swap))))
  dispatch)
(define (send server message) (server message))
