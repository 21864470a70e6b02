
#| An R6RS library. |#
(library (one) (export one) (import (rnrs))
  (define one (cons 1 2)))
