;;; Opening, choosing and closing ports.
;;;
;;; A port is a record. Its fields %input, %output and %closed hold only numbers
;;; that stand for text, so a model reads them shallowly. Every output file is the
;;; one global files.

;; Each is a parameter whose other values live in the global ports.
(define current-output-port
  (case-lambda
    (() (%either (%global 'stdout) (%get '%stdout (%global 'ports))))
    ((port) (if (%test port) (%put! '%stdout (%global 'ports) port)))))
(define current-error-port
  (case-lambda
    (() (%either (%global 'stderr) (%get '%stderr (%global 'ports))))
    ((port) (if (%test port) (%put! '%stderr (%global 'ports) port)))))
(define current-warning-port current-error-port)
(define current-input-port
  (case-lambda
    (() (%either (%global 'stdin) (%get '%stdin (%global 'ports))))
    ((port) (if (%test port) (%put! '%stdin (%global 'ports) port)))))
(define (set-current-output-port port) (current-output-port port) (current-output-port))
(define (set-current-error-port port) (current-error-port port) (current-error-port))
(define (set-current-input-port port) (current-input-port port) (current-input-port))

(define (with-output-to-port port thunk) (current-output-port port) (and port (thunk)))
(define (with-error-to-port port thunk) (current-error-port port) (and port (thunk)))
(define (with-input-from-port port thunk) (current-input-port port) (and port (thunk)))

(define (close-port port)
  (%put! '%closed port 0)
  (%put! '%input port 0)
  (%put! '%output port 0)
  ;; Guile says whether it was open.
  (port-closed? port))
(define close-input-port close-port)
(define close-output-port close-port)
(define (port-closed? port) (%test port (%get '%closed port)))
(define input-port-open? port-closed?)
(define output-port-open? port-closed?)
(define (call-with-port port receiver)
  (let ((result (and port (receiver port))))
    (close-port port)
    result))

;;; Strings and bytevectors.

(define (open-input-string text . range)
  (let ((contents (%number text range)))
    (if contents (%make '%input contents))))
(define open-input-bytevector open-input-string)
(define open-string-input-port open-input-string)
(define (call-with-input-string text receiver) (call-with-port (open-input-string text) receiver))
(define (with-input-from-string text thunk) (with-input-from-port (open-input-string text) thunk))

(define (open-output-string) (%make '%output 0))
(define open-output-bytevector open-output-string)
(define (get-output-string port)
  ;; Chez empties the port.
  (%put! '%output port 0)
  (%string (%index port (%get '%output port))))
(define (get-output-bytevector port) (string->utf8 (get-output-string port)))
(define (open-string-output-port)
  (let ((port (open-output-string))) (values port (lambda () (get-output-string port)))))
(define (call-with-output-string receiver)
  (let ((port (open-output-string)))
    (receiver port)
    (get-output-string port)))
(define call-with-string-output-port call-with-output-string)
(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (with-output-to-port port thunk))))

;;; Files.

;; A number that depends on the operands and on all that was done to files.
(define (%file name options) (%index (%number name options) (%get '%output (%global 'files))))

(define (file-exists? name) (%test (%file name #f)))
(define (delete-file name . options)
  (let ((done (%file name options)))
    (%put! '%output (%global 'files) done)
    (%atom done)))
(define rename-file delete-file)

(define (open-input-file name . options)
  (let ((contents (%file name options)))
    (if contents (%make '%input contents))))
(define open-binary-input-file open-input-file)
(define (open-output-file name . options)
  (if (delete-file name options) (%global 'files)))
(define open-binary-output-file open-output-file)
(define (open-file name mode . options)
  (%either (open-input-file name mode options) (open-output-file name mode options)))

(define (call-with-input-file name receiver . options)
  (call-with-port (open-input-file name options) receiver))
(define (call-with-output-file name receiver . options)
  (call-with-port (open-output-file name options) receiver))
(define call-with-append-file call-with-output-file)
(define (with-input-from-file name thunk . options)
  (with-input-from-port (open-input-file name options) thunk))
(define (with-output-to-file name thunk . options)
  (with-output-to-port (open-output-file name options) thunk))

;; SLIB's takes the procedure before or after the ports.
(define (call-with-open-ports . operands)
  (let ((operand (last operands)))
    (close-port operand)
    (and operand (apply operand (make-list (length operands) operand)))))

;;; R6RS's binary ports.

(define open-bytevector-input-port open-input-string)
(define (open-bytevector-output-port . transcoder)
  (let ((port (open-output-string)))
    (and (%boolean transcoder) (values port (lambda () (get-output-bytevector port))))))
(define (call-with-bytevector-output-port receiver . transcoder)
  (and (%boolean transcoder) (string->utf8 (call-with-output-string receiver))))
(define open-file-input-port open-input-file)
(define open-file-output-port open-output-file)
(define (standard-input-port) (%global 'stdin))
(define (standard-output-port) (%global 'stdout))
(define (standard-error-port) (%global 'stderr))
