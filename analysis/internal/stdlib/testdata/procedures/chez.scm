;;; Prints the procedures of (chezscheme).
(for-each
 (lambda (name)
   (when (and (top-level-bound? name) (procedure? (top-level-value name)))
     (printf "~a\n" name)))
 (library-exports '(chezscheme)))
