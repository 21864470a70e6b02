;;; screen-test.el --- What a terminal really shows  -*- lexical-binding: t; -*-

;;; Commentary:

;; Batch Emacs has no display, so these tests run another Emacs under
;; tmux, and read the colours of its screen.

;;; Code:

(require 'harness)

(defun screen-test-tmux (&rest arguments)
  "Run tmux with ARGUMENTS on a socket in the test's directory; return its output."
  (with-output-to-string
    (should (zerop (apply #'call-process "tmux" nil standard-output nil
                          "-f" null-device "-S" (expand-file-name "socket") arguments)))))

(defun screen-test-colour (word)
  "Return the terminal's number for the colour of WORD, or nil for its own."
  (let ((screen (screen-test-tmux "capture-pane" "-p" "-e")) (at 0) colour)
    (setq screen (substring screen 0 (or (string-search word screen) 0)))
    (while (string-match "\e\\[\\(?:38;5;\\([0-9]+\\)\\|\\([39]\\)\\([0-7]\\)\\|39\\|0\\)[;m]" screen at)
      (setq at (match-end 0)
            colour (cond ((match-string 1 screen) (string-to-number (match-string 1 screen)))
                         ((match-string 2 screen) (+ (string-to-number (match-string 3 screen))
                                                     (if (equal (match-string 2 screen) "9") 8 0))))))
    colour))

(defun screen-test-lightness (word)
  "Return the sum of the components of the colour of WORD, in xterm's palette."
  (let ((colour (screen-test-colour word)))
    (should (>= colour 16))
    (if (>= colour 232)
        (* 3 (+ 8 (* 10 (- colour 232))))
      (cl-loop for unit in '(1 6 36)
               sum (aref [0 95 135 175 215 255] (% (/ (- colour 16) unit) 6))))))

(defun screen-test-run (term body)
  "Slice the file in an Emacs whose terminal is TERM, and call BODY."
  (screen-test-tmux "new-session" "-d" "-x" "120" "-y" "20"
                    "env" "-u" "COLORTERM" (concat "TERM=" term) (concat "HOME=" (expand-file-name "."))
                    (expand-file-name invocation-name invocation-directory) "-Q" "-nw" "-L" harness-package
                    "--eval" "(setq native-comp-deferred-compilation nil native-comp-jit-compilation nil)"
                    "-l" "schemeslice" "a.scm"
                    "--eval" (prin1-to-string `(let ((schemeslice-program ,schemeslice-program))
                                                 (schemeslice-slice "car" t))))
  (unwind-protect
      (progn
        (should (harness-wait (lambda () (string-match-p "Slice\\[car in program"
                                                         (screen-test-tmux "capture-pane" "-p")))))
        (funcall body))
    (screen-test-tmux "kill-session")))

(defconst screen-test-program "(cons (when 1 \"kept\")\n      (unless #f \"faded\"))\n"
  "A keyword and a string in the car, and others in the cdr.")

(harness-test screen-fades-syntax-colours-towards-a-light-or-dark-theme ("a.scm" screen-test-program)
  (screen-test-run
   "xterm-256color"
   (lambda ()
     (pcase-dolist (`(,theme ,fainter) '(("adwaita" >) ("wombat" <)))
       (let ((before (screen-test-colour "kept")))
         (screen-test-tmux "send-keys" "M-:" (format "(load-theme '%s)" theme) "Enter")
         (should (harness-wait (lambda () (and (not (eql (screen-test-colour "kept") before))
                                               (string-match-p "^t$" (screen-test-tmux "capture-pane" "-p")))))))
       (should (funcall fainter (screen-test-lightness "faded") (screen-test-lightness "kept")))
       (should (funcall fainter (screen-test-lightness "unless") (screen-test-lightness "when")))
       (should (= 3 (length (delete-dups (mapcar #'screen-test-colour '("unless" "#f" "faded"))))))))))

(harness-test screen-shows-advice-that-comes-after-the-slice
    ("a.scm" (concat "(define (f a b) (if (odd? a) (f (- b) (+ a 1)) (f b a)))\n(f 1 2)\n" (make-string 40000 ?\n)))
  (screen-test-run
   "xterm"
   (lambda ()
     (screen-test-tmux "send-keys" "C-s" "(- b" "Enter" "C-c" "/" "s" "Enter")
     (should (harness-wait (lambda () (string-match-p "held by" (screen-test-tmux "capture-pane" "-p" "-J"))))))))

(harness-test screen-of-eight-colours-dims-in-one-grey ("a.scm" screen-test-program)
  (screen-test-run
   "xterm"
   (lambda ()
     (should (equal (mapcar #'screen-test-colour '("unless" "#f" "faded")) '(7 7 7)))
     (should-not (memq 7 (mapcar #'screen-test-colour '("when" "kept")))))))

;;; screen-test.el ends here
