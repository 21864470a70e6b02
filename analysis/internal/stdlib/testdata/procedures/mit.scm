;;; Prints MIT Scheme's global procedures.
(for-each
 (lambda (name)
   (if (and (eq? (environment-reference-type system-global-environment name) 'normal)
            (procedure? (environment-lookup system-global-environment name)))
       (begin (write-string (symbol->string name)) (newline))))
 (environment-bound-names system-global-environment))
