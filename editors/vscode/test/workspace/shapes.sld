(define-library (shapes)
  (import (scheme base))
  (export area perimeter)
  (begin
    (define (area w h) (* w h))
    (define (perimeter w h) (* 2 (+ w h)))))
