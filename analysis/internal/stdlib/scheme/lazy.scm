;;; Promises, and the streams of SICP and MIT: pairs whose cdr is a promise.

(define (%delay thunk) (%make 'thunk thunk))
(define (%delay-force thunk) (%make 'thunk (lambda () (force (thunk)))))

;; R7RS takes a value or a promise, and Guile's core a thunk.
(define (make-promise value)
  (if (promise? value) value (%delay (lambda () (%either value (value))))))

;; The first force fixes the value, which matters when the thunk reads something
;; that changes. So forcing is a write.
(define (force promise)
  (%put! '%forced promise #t)
  (if (%get '%forced promise) promise ((%get 'thunk promise))))

;; In SRFI 41 the stream itself is a promise, made by unknown code.
(define (%stream-pair stream) (%either stream ((%get 'thunk stream))))

(define (stream-car stream) (car (%stream-pair stream)))
(define stream-first stream-car)
(define (stream-cdr stream) (force (cdr stream)))
(define stream-rest stream-cdr)
(define (stream-pair? stream) (pair? (%stream-pair stream)))
(define stream-null? stream-pair?)
(define empty-stream? stream-pair?)
(define stream-empty? stream-pair?)

(define (list->stream l)
  (let loop ((l l))
    (if (pair? l) (cons (car l) (%delay (lambda () (loop (cdr l))))) '())))

(define (stream-tail stream k)
  (let loop ((stream stream)) (if (%test k stream) stream (loop (stream-cdr stream)))))
(define (stream-ref stream k) (stream-car (stream-tail stream k)))
(define (stream-head stream k) (list->stream (%stream->list stream k)))

(define (%stream->list stream limit)
  (let loop ((stream stream))
    (if (%test stream limit) (cons (stream-car stream) (loop (stream-cdr stream))) '())))
(define stream->list
  (case-lambda
    ((stream) (%stream->list stream #f))
    ;; MIT puts the limit last, and SRFI 41 first.
    ((a b) (%stream->list (%either a b) (%either a b)))))

(define stream-for-each
  (case-lambda
    ((f stream) (for-each f (stream->list stream)))
    ((f . streams) (apply for-each f (map stream->list streams)))))

(define stream-map
  (case-lambda
    ((f stream)
     (let loop ((stream stream))
       (if (pair? stream)
           (cons (f (stream-car stream)) (%delay (lambda () (loop (stream-cdr stream)))))
           '())))
    ((f . streams)
     (let loop ((stream (last streams)))
       (if (pair? stream)
           (cons (apply f (make-list (length streams) (stream-car stream)))
                 (%delay (lambda () (loop (stream-cdr stream)))))
           '())))))

(define (stream-filter keep? stream)
  (let loop ((stream stream))
    (cond ((not (pair? stream)) '())
          ((keep? (stream-car stream))
           (cons (stream-car stream) (%delay (lambda () (loop (stream-cdr stream))))))
          (else (loop (stream-cdr stream))))))

(define (stream-append . streams)
  (let loop ((stream (last streams)))
    (if (pair? stream)
        (cons (stream-car stream)
              (%delay (lambda () (loop (%either (stream-cdr stream) (last streams))))))
        stream)))
