;;; Prints the procedures of Guile's core, and of the modules that are never read.
(for-each
 (lambda (name)
   (module-for-each
    (lambda (symbol variable)
      (when (and (variable-bound? variable) (procedure? (variable-ref variable)))
        (display (symbol->string symbol))
        (newline)))
    (resolve-interface name)))
 '((guile) (ice-9 binary-ports) (ice-9 control) (ice-9 exceptions) (ice-9 ftw) (ice-9 hash-table) (ice-9 i18n)
   (ice-9 iconv) (ice-9 ports) (ice-9 popen) (ice-9 rdelim) (ice-9 regex) (ice-9 textual-ports) (ice-9 threads)
   (rnrs) (srfi srfi-4) (srfi srfi-19) (srfi srfi-27) (srfi srfi-35) (system foreign)))
