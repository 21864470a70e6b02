;;; Writing to ports.

;; Unlike the current port, one that is named may be closed, or no port at all.
(define (%emit port data)
  (%put! '%output port (%number data (%test port (%get '%closed port)))))

;; The commonest effect of all, so the first clause calls no other model.
(define display
  (case-lambda
    ((datum)
     (%put! '%output
            (%either (%global 'stdout) (%get '%stdout (%global 'ports)))
            (%printed datum)))
    ((datum port) (%emit port datum))))
(define write display)
(define write-shared display)
(define write-simple display)
(define writeln display)
(define displayln display)

(define newline
  (case-lambda
    (() (%put! '%output (%either (%global 'stdout) (%get '%stdout (%global 'ports))) 0))
    ((port) (%emit port 0))))
(define fresh-line newline)
(define flush-output-port newline)
(define flush-output newline)
(define force-output newline)

;; These fail on data of another kind.
(define write-char
  (case-lambda
    ((char) (display (char->integer char)))
    ((char port) (%emit port char))))
(define write-string
  (case-lambda
    ((text) (display (string-append text)))
    ((text port . range) (%emit port (cons text range)))))
(define write-line write-string)
(define write-bytevector
  (case-lambda
    ((bytes) (%emit (current-output-port) bytes))
    ((bytes port . range) (%emit port (cons bytes range)))))
(define write-u8 write-bytevector)
(define write-byte write-bytevector)

(define (put-string port . data) (%emit port data))
(define put-char put-string)
(define put-u8 put-string)
(define put-bytevector put-string)
(define put-datum put-string)

;; Any operand may be the port.
(define print
  (case-lambda
    ((datum) (display datum))
    (operands (%emit (%either (current-output-port) (last operands)) operands))))
(define println print)
(define pretty-print print)
(define pp print)

(define (slib:warn . operands) (%put! '%output (current-error-port) (%printed operands)))
;; Guile's return their last operand.
(define (warn . operands) (%put! '%output (current-error-port) (%printed operands)) (last operands))
(define (pk . operands) (display operands) (last operands))

;; The destination is #t, #f, a port or the template itself. A call that starts
;; with #f or a string literal is analysed as the primitive %format-string.
(define (format destination . operands)
  (let ((text (%string destination operands)))
    (%emit (%either destination (current-output-port)) text)
    text))
(define simple-format format)

;; SLIB's return how much they wrote.
(define (printf . operands) (fprintf (current-output-port) operands))
(define (fprintf port . operands) (%emit port operands) (%number operands))
(define (sprintf target . operands)
  (%put! 'chars target (%number operands))
  (%tree target operands))

(define (object->string datum) (%string datum))
(define write-to-string object->string)
