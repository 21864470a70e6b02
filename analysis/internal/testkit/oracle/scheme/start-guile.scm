(use-modules (system base compile))

;; The quick compiler pays for itself within a few runs.
(for-each (lambda (file)
            (call-with-input-file file
              (lambda (port)
                (read-and-compile port #:to 'value #:env (current-module)
                                  #:optimization-level 1 #:warning-level 0))))
          '("guile.scm" "snapshot.scm" "serve.scm" "absorb.scm" "rewrite.scm" "one-call.scm" "dialect.scm"))
(main)
