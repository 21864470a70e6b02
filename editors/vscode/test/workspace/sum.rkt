#lang racket
(define spare 1)
(cons (+ 2 3) spare)
