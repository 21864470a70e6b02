;;; Prints Gambit's global procedures, but for those of a namespace.
(define (show symbol)
  (if (symbol? symbol)
      (let ((name (symbol->string symbol)))
        (if (and (##global-var? symbol) (procedure? (##global-var-ref symbol)) (not (memv #\# (string->list name)))
                 (not (eq? symbol 'show)))
            (println name))
        ;; The next symbol of its bucket.
        (show (##vector-ref symbol 2)))))
(for-each show (vector->list (##symbol-table)))
