(define spare 1)
(list (mystery 2) spare)
