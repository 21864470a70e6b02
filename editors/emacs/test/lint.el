;;; lint.el --- Fail on any warning of the compiler or checkdoc  -*- lexical-binding: t; -*-

;;; Commentary:

;; The file to check is the next argument on the command line.
;; One Emacs checks one file, or a missing `require' would go unseen.

;;; Code:

(require 'bytecomp)
(require 'checkdoc)

(let* ((file (pop command-line-args-left))
       (compiled (make-temp-file "lint" nil ".elc"))
       (byte-compile-dest-file-function (lambda (_) compiled))
       (byte-compile-error-on-warn t)
       (clean (byte-compile-file file)))
  (delete-file compiled)
  (with-current-buffer (find-file-noselect file)
    (let ((checkdoc-create-error-function
           (lambda (text start &rest _)
             (message "%s:%d: %s" file (line-number-at-pos start) text)
             (setq clean nil))))
      (checkdoc-current-buffer t)))
  (kill-emacs (if clean 0 1)))

;;; lint.el ends here
