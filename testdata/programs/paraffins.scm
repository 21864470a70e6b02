;;; Lists the isomers of the paraffins, CnH2n+2, without repeats.
;;;
;;; A radical is hydrogen, written (), or a carbon with three radicals. A molecule
;;; is centred on a bond between two radicals of equal size, or on a carbon with
;;; four radicals that each hold less than half of the carbons.

(define (join a b)
  (if (null? a) b (cons (car a) (join (cdr a) b))))

(define (nth items n)
  (if (= n 0) (car items) (nth (cdr items) (- n 1))))

(define (size items)
  (if (null? items) 0 (+ 1 (size (cdr items)))))

(define (prefix-each x lists)
  (if (null? lists)
      '()
      (cons (cons x (car lists)) (prefix-each x (cdr lists)))))

;;; Partitions of a number into parts that never decrease.

(define (partitions total parts low high)
  (cond ((= parts 1) (if (<= low total high) (list (list total)) '()))
        ((or (> (* low parts) total) (> low high)) '())
        (else (join (prefix-each low (partitions (- total low) (- parts 1) low high))
                    (partitions total parts (+ low 1) high)))))

;;; Choosing one radical for each size. Among equal sizes the choices never go
;;; back in the table, which is what avoids repeats.

(define (choose sizes table)
  (if (null? sizes)
      (list '())
      (choose-from (nth table (car sizes)) sizes table)))

(define (choose-from candidates sizes table)
  (if (null? candidates)
      '()
      (join (prefix-each (car candidates) (choose-rest candidates sizes table))
            (choose-from (cdr candidates) sizes table))))

(define (choose-rest candidates sizes table)
  (if (and (pair? (cdr sizes)) (= (car sizes) (cadr sizes)))
      (choose-from candidates (cdr sizes) table)
      (choose (cdr sizes) table)))

(define (choose-each partitions table)
  (if (null? partitions)
      '()
      (join (choose (car partitions) table) (choose-each (cdr partitions) table))))

;; Entry n of the table lists the radicals with n carbons.
(define (radical-table n)
  (if (= n 0)
      (list (list '()))
      (let ((table (radical-table (- n 1))))
        (join table (list (choose-each (partitions (- n 1) 3 0 n) table))))))

(define (bond-centred n table)
  (if (odd? n)
      '()
      (prefix-each 'bond (choose (list (quotient n 2) (quotient n 2)) table))))

(define (carbon-centred n table)
  (prefix-each 'carbon (choose-each (partitions (- n 1) 4 0 (quotient (- n 1) 2)) table)))

(define (isomers n)
  (let ((table (radical-table (quotient n 2))))
    (join (bond-centred n table) (carbon-centred n table))))

;;; Measuring a molecule.

(define (bond? molecule) (eq? (car molecule) 'bond))
(define (arms molecule) (cdr molecule))

(define (carbons radical)
  (if (null? radical) 0 (+ 1 (total-carbons radical))))

(define (total-carbons radicals)
  (if (null? radicals) 0 (+ (carbons (car radicals)) (total-carbons (cdr radicals)))))

(define (height radical)
  (if (null? radical) 0 (+ 1 (car (two-tallest radical 0 0)))))

(define (two-tallest radicals tallest next)
  (if (null? radicals)
      (cons tallest next)
      (let ((h (height (car radicals))))
        (cond ((> h tallest) (two-tallest (cdr radicals) h tallest))
              ((> h next) (two-tallest (cdr radicals) tallest h))
              (else (two-tallest (cdr radicals) tallest next))))))

(define (chain-through radicals centre)
  (let ((pair (two-tallest radicals 0 0)))
    (max (+ centre (car pair) (cdr pair)) (chain-within radicals))))

(define (chain-within radicals)
  (cond ((null? radicals) 0)
        ((null? (car radicals)) (chain-within (cdr radicals)))
        (else (max (chain-through (car radicals) 1) (chain-within (cdr radicals))))))

(define (longest-chain molecule)
  (chain-through (arms molecule) (if (bond? molecule) 0 1)))

(define (hydrogens radicals)
  (cond ((null? radicals) 0)
        ((null? (car radicals)) (+ 1 (hydrogens (cdr radicals))))
        (else (hydrogens (cdr radicals)))))

(define (methyls radicals)
  (cond ((null? radicals) 0)
        ((= (hydrogens (car radicals)) 3) (+ 1 (methyls (cdr radicals))))
        (else (+ (methyls (car radicals)) (methyls (cdr radicals))))))

;; The Wiener index sums the distances between all pairs of carbons.
(define (bond-weights radicals n)
  (if (null? radicals)
      0
      (let ((k (carbons (car radicals))))
        (+ (* k (- n k)) (bond-weights (car radicals) n) (bond-weights (cdr radicals) n)))))

(define (wiener-index molecule n)
  (- (bond-weights (arms molecule) n)
     (if (bond? molecule) (quotient (* n n) 4) 0)))

;;; Writing a molecule.

(define (carbon-formula radicals)
  (let ((h (hydrogens radicals)))
    (string-append (cond ((= h 0) "C")
                         ((= h 1) "CH")
                         (else (string-append "CH" (number->string h))))
                   (branch-formulas radicals))))

(define (branch-formulas radicals)
  (cond ((null? radicals) "")
        ((null? (car radicals)) (branch-formulas (cdr radicals)))
        ((null? (cdr radicals)) (carbon-formula (car radicals)))
        (else (string-append "(" (carbon-formula (car radicals)) ")"
                             (branch-formulas (cdr radicals))))))

(define (formula molecule)
  (if (bond? molecule)
      (branch-formulas (arms molecule))
      (carbon-formula (arms molecule))))

(define (stem length)
  (nth '("meth" "eth" "prop" "but" "pent" "hex" "hept" "oct" "non" "dec") (- length 1)))

;;; The catalogue.

(define (entry molecule n)
  (list (wiener-index molecule n)
        (formula molecule)
        (string-append (stem (longest-chain molecule)) "ane")
        (methyls (arms molecule))))

(define (entries molecules n)
  (if (null? molecules)
      '()
      (cons (entry (car molecules) n) (entries (cdr molecules) n))))

(define (alternate items)
  (if (or (null? items) (null? (cdr items)))
      items
      (cons (car items) (alternate (cddr items)))))

(define (merge-entries a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((<= (caar a) (caar b)) (cons (car a) (merge-entries (cdr a) b)))
        (else (cons (car b) (merge-entries a (cdr b))))))

(define (sort-entries items)
  (if (or (null? items) (null? (cdr items)))
      items
      (merge-entries (sort-entries (alternate items))
                     (sort-entries (alternate (cdr items))))))

(define (counts n high)
  (if (> n high) '() (cons (size (isomers n)) (counts (+ n 1) high))))

(define (catalogue n)
  (join (sort-entries (entries (isomers n) n))
        (list (counts 1 n))))

(catalogue 7)
