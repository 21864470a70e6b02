;;; Reading from ports, and from other state that a read moves on.

;; Both are a number that depends on all that was ever read from the port.
(define (%peek port) (%index port (%get '%input port)))
(define (%consume port amount)
  (%put! '%input port amount)
  (%index amount port (%get '%input port)))

(define read
  (case-lambda
    (() (%tree (%consume (current-input-port) 0)))
    ((port) (%tree (%consume port 0)))))
(define get-datum read)
(define get-line read)
(define get-string-all read)
(define get-bytevector-all read)

(define read-char
  (case-lambda
    (() (%atom (%consume (current-input-port) 0)))
    ((port) (%atom (%consume port 0)))))
(define read-u8 read-char)
(define read-byte read-char)
(define get-char read-char)
(define get-u8 read-char)

(define peek-char
  (case-lambda
    (() (%atom (%peek (current-input-port))))
    ((port) (%atom (%peek port)))))
(define peek-u8 peek-char)
(define peek-byte peek-char)
(define lookahead-char peek-char)
(define lookahead-u8 peek-char)
(define char-ready? peek-char)
(define u8-ready? peek-char)
(define port-eof? peek-char)

(define read-line
  (case-lambda
    (() (read))
    ((port) (read port))
    ((port mode) (%tree (%consume port mode)))))

;; Dialects disagree on whether the port or the amount comes first.
(define read-string
  (case-lambda
    (() (read))
    ((a) (%tree (%consume (%either a (current-input-port)) (%number a))))
    ((a b) (%tree (%consume (%either a b) (%number a b))))))
(define read-bytevector read-string)
(define get-string-n read-string)
(define get-bytevector-n read-string)
(define read-delimited read-string)
(define (unread-char . operands) (apply read-string operands) (car operands))
(define unread-string unread-char)

(define read-bytevector!
  (case-lambda
    ((target) (%read-into! target (current-input-port) target))
    ((target port . range) (%read-into! target port (%index target (%number range))))))
(define (%read-into! target port amount)
  (let ((read (%consume port (%index amount))))
    (%put! 'chars target read)
    (%atom read)))

(define random
  (case-lambda
    (() (%consume (%global 'random) 0))
    ((limit) (%consume (%global 'random) limit))
    ;; The second operand is a state, or in Racket the upper limit.
    ((a b) (%consume (%either b (%global 'random)) (%index a b)))))
(define random-integer random)
(define random-real random)

;; The expander passes through this what is assigned to a name that is defined
;; elsewhere. Unknown code reads every global, and the name may be *random-state*.
(define (%share value)
  (%consume (%global 'random) (%number (%unknown value)))
  value)

;; With no operand, some of these copy the current state.
(define (seed->random-state . operands)
  (%make '%input (%number operands (%peek (%either (last operands) (%global 'random))))))
(define make-random-state seed->random-state)
(define copy-random-state seed->random-state)
(define datum->random-state seed->random-state)
(define random-state-from-platform seed->random-state)

;; A new symbol's name depends on how many were made before it.
(define (gensym . prefix) (%atom (%consume (%global 'symbols) (%number prefix))))
(define gentemp gensym)
(define generate-uninterned-symbol gensym)
(define (tmpnam) (%string (gensym)))

;; Only unknown code, such as setenv or provide, changes what these read.
(define (get-environment-variable . operands) (%tree operands (%peek (%global 'system))))
(define get-environment-variables get-environment-variable)
(define getenv get-environment-variable)
(define command-line get-environment-variable)
(define command-line-arguments get-environment-variable)
(define program-arguments get-environment-variable)
(define program-vicinity get-environment-variable)
(define provided? get-environment-variable)
