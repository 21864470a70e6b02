;;; Prints the procedures of Chicken's core modules.
(import (chicken bitwise) (chicken blob) (chicken condition) (chicken continuation) (chicken errno) (chicken file)
        (chicken file posix) (chicken fixnum) (chicken flonum) (chicken format) (chicken gc) (chicken io)
        (chicken irregex) (chicken keyword) (chicken locative) (chicken memory) (chicken memory representation)
        (chicken pathname) (chicken platform) (chicken plist) (chicken port) (chicken pretty-print) (chicken process)
        (chicken process signal) (chicken process-context) (chicken process-context posix) (chicken random)
        (chicken sort) (chicken string) (chicken tcp) (chicken time) (chicken time posix) srfi-4)
(for-each
 (lambda (entry)
   (when (and (symbol? (cdr entry)) (##sys#symbol-has-toplevel-binding? (cdr entry)) (procedure? (##sys#slot (cdr entry) 0)))
     (print (car entry))))
 (##sys#current-environment))
