;;; Hash tables: SRFI 69, R6RS, MIT, Guile, Racket.
;;;
;;; A table is a record. Field keys holds any key that was added or deleted,
;;; values any value, and probe a procedure that shows a key to the table's own
;;; hash and equivalence procedures, which are among what %option holds.

;; Dialects disagree on the place of each option, and on a hash's operand count.
(define make-hash-table
  (case-lambda
    (() (%make 'keys #f 'values #f 'probe not))
    (options
     (let* ((option (last options))
            (table (%make 'keys #f 'values #f 'probe not '%option option)))
       (%put! 'probe table
              (lambda (key)
                (apply option (make-list key (%either key (%get 'keys table) (%index))))))
       (if (%test option) table table)))))
(define make-hashtable make-hash-table)

(define make-equal-hash-table
  (case-lambda
    (() (make-hash-table))
    ((size) (if (%test size) (make-hash-table)))))
(define make-strong-eqv-hash-table make-equal-hash-table)
(define make-key-weak-eqv-hash-table make-equal-hash-table)
(define make-eqv-hash-table make-equal-hash-table)
(define make-eq-hash-table make-equal-hash-table)
(define make-string-hash-table make-equal-hash-table)
(define make-eq-hashtable make-equal-hash-table)
(define make-eqv-hashtable make-equal-hash-table)
(define make-weak-key-hash-table make-equal-hash-table)
(define make-weak-value-hash-table make-equal-hash-table)
(define make-doubly-weak-hash-table make-equal-hash-table)

(define (alist->hash-table entries . options)
  (let ((table (apply make-hash-table options)))
    (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) entries)
    (and (hash-table-count table) table)))
(define make-hash
  (case-lambda
    (() (make-hash-table))
    ((entries) (alist->hash-table entries))))
(define make-hasheq make-hash)
(define make-hasheqv make-hash)

(define (hash-table-copy table . mutable?)
  (if (%boolean (hash-table-count table) mutable?)
      (%make 'keys (%get 'keys table) 'values (%get 'values table) 'probe (%get 'probe table)
             '%option (%get '%option table))))
(define hashtable-copy hash-table-copy)
(define hash-copy hash-table-copy)

;;; Looking up.

(define (hash-table-contains? table key)
  (%boolean key (%get 'keys table) ((%get 'probe table) key)))
(define hash-table-exists? hash-table-contains?)
(define hashtable-contains? hash-table-contains?)

(define (hash-table-ref/default table key default)
  (if (hash-table-contains? table key) (%get 'values table key) default))
(define hashtable-ref hash-table-ref/default)
(define hash-table/get hash-table-ref/default)

(define hash-table-ref
  (case-lambda
    ;; Scheme 9 wraps the value in a list.
    ((table key)
     (let ((value (%get 'values table key)))
       (if (hash-table-contains? table key) value (list value))))
    ((table key missing)
     (if (hash-table-contains? table key) (%get 'values table key) (%either missing (missing))))
    ((table key missing found)
     (if (hash-table-contains? table key) (found (%get 'values table key)) (missing)))))

;; Guile's and Racket's tables have no procedures of their own.
(define (hash-has-key? table key) (%boolean key (%get 'keys table)))
(define hash-ref
  (case-lambda
    ((table key) (and (hash-has-key? table key) (%get 'values table key)))
    ;; Racket calls a default that is a procedure.
    ((table key default)
     (if (hash-has-key? table key) (%get 'values table key) (%either default (default))))))
(define hashq-ref
  (case-lambda
    ((table key) (and (%test key (%get 'keys table)) (%get 'values table key)))
    ((table key default) (if (%test key (%get 'keys table)) (%get 'values table key) default))))
(define hashv-ref hashq-ref)

;; Changing the cdr of a handle changes the table.
(define (hash-get-handle table key)
  (and (hash-has-key? table key)
       (let ((handle (cons (%get 'keys table) (%get 'values table))))
         (%put! 'values table (cdr handle))
         handle)))
(define hashq-get-handle hash-get-handle)
(define hashv-get-handle hash-get-handle)
(define (hash-create-handle! table key value)
  (hash-set! table key value)
  (hash-get-handle table key))
(define hashq-create-handle! hash-create-handle!)
(define hashv-create-handle! hash-create-handle!)

;;; Changing.

(define (hash-set! table key value)
  (%put! 'keys table key)
  (%put! 'values table value key)
  (and (%test table key) value))
(define hashq-set! hash-set!)
(define hashv-set! hash-set!)
(define (hash-table-set! table key value)
  (if (hash-table-contains? table key) (hash-set! table key value)))
(define hashtable-set! hash-table-set!)
(define hash-table/put! hash-table-set!)

;; Guile returns the handle that it removed.
(define (hash-remove! table key)
  (%put! 'keys table key)
  (and (hash-has-key? table key) (cons (%get 'keys table) (%get 'values table))))
(define hashq-remove! hash-remove!)
(define hashv-remove! hash-remove!)
(define (hash-table-delete! table key)
  (if (hash-table-contains? table key) (begin (%put! 'keys table key) (%atom))))
(define hash-table-remove! hash-table-delete!)
(define hash-table/remove! hash-table-delete!)
(define hashtable-delete! hash-table-delete!)

(define (hash-table-clear! table . size) (%put! 'keys table (%boolean size)))
(define hash-table/clear! hash-table-clear!)
(define hashtable-clear! hash-table-clear!)
(define hash-clear! hash-table-clear!)

(define (hash-table-update!/default table key f default)
  (if (hash-table-contains? table key)
      (hash-set! table key (f (%either (%get 'values table key) default)))))
(define hashtable-update! hash-table-update!/default)
(define hash-table-update!
  (case-lambda
    ((table key f)
     (if (hash-table-contains? table key) (hash-set! table key (f (%get 'values table key)))))
    ((table key f missing)
     (if (hash-table-contains? table key)
         (hash-set! table key (f (%either (%get 'values table key) missing (missing))))))))
(define hash-update! hash-table-update!)
(define (hash-table-intern! table key missing)
  (if (hash-table-contains? table key) (%get 'values table key) (hash-set! table key (missing))))

(define (hash-table-merge! table other)
  (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
  (and (hash-table-count table) table))
(define hash-table-union! hash-table-merge!)

;;; Visiting every entry.

(define (hash-table-count table)
  (let ((key (%get 'keys table))) (%number key ((%get 'probe table) key))))
(define hash-table-size hash-table-count)
(define hash-table/count hash-table-count)
(define hashtable-size hash-table-count)
(define (hash-table-empty? table) (zero? (hash-table-count table)))
(define hash-count
  (case-lambda
    ((table) (hash-table-count table))
    ((counts? table) (length (filter identity (hash-map->list counts? table))))))

(define (hash-table-keys table) (make-list (hash-table-count table) (%get 'keys table)))
(define hash-table/key-list hash-table-keys)
(define hash-keys hash-table-keys)
(define (hash-table-values table) (make-list (hash-table-count table) (%get 'values table)))
(define hash-table/datum-list hash-table-values)
(define hash-values hash-table-values)
(define (hash-table->alist table)
  (make-list (hash-table-count table) (cons (%get 'keys table) (%get 'values table))))
(define hash->list hash-table->alist)
(define (hashtable-keys table) (%make-vector (hash-table-count table) (%get 'keys table)))
(define (hashtable-values table) (%make-vector (hash-table-count table) (%get 'values table)))
(define (hashtable-entries table)
  (let ((keys (hashtable-keys table))) (and keys (values keys (hashtable-values table)))))

;; Dialects disagree on whether the table or the procedure comes first.
(define (hash-map->list a b)
  (let ((either (%either a b)))
    (let loop ()
      (if (hash-table-count either)
          (cons (either (%get 'keys either) (%get 'values either)) (loop))
          '()))))
(define hash-table-map->list hash-map->list)
(define (hash-table-walk a b) (hash-map->list a b) (void))
(define hash-table-for-each hash-table-walk)
(define hash-for-each hash-table-walk)

(define (hash-fold f seed table)
  (let loop ((seed seed))
    (if (hash-table-count table) (loop (f (%get 'keys table) (%get 'values table) seed)) seed)))
;; SRFI 69 takes (table f seed), and SRFI 125 (f seed table).
(define (hash-table-fold a b c) (%either (hash-fold b c a) (hash-fold a b c)))

;; MIT's one table with two keys.
(define (2d-put! a b value) (hash-set! (%global '2d) (%test a b) value))
(define (2d-remove! a b) (%put! 'keys (%global '2d) (%test a b)))
(define (2d-get a b) (hashq-ref (%global '2d) (%test a b)))

;;; Other names for the same.

(define (hashtable-mutable? table) (%test table))
(define (hashtable-hash-function table)
  (and (%test table) (%either (%get '%option table) (lambda operands (%atom operands)))))
(define hashtable-equivalence-function hashtable-hash-function)
(define hash-table-hash-function hashtable-hash-function)
(define hash-table-equivalence-function hashtable-hash-function)

(define make-strong-eq-hash-table make-equal-hash-table)
(define make-key-weak-eq-hash-table make-equal-hash-table)
(define make-weak-eq-hashtable make-equal-hash-table)
(define make-weak-eqv-hashtable make-equal-hash-table)
(define make-1d-table make-equal-hash-table)
(define 1d-table/put! hashq-set!)
(define 1d-table/get hashq-ref)
(define 1d-table/remove! hashq-remove!)
(define 1d-table/alist hash-table->alist)
(define eq-hashtable-ref hashtable-ref)
(define eq-hashtable-set! hashtable-set!)
(define eq-hashtable-contains? hashtable-contains?)
(define eq-hashtable-delete! hashtable-delete!)
(define eq-hashtable-update! hashtable-update!)
(define symbol-hashtable-ref hashtable-ref)
(define symbol-hashtable-set! hashtable-set!)
(define symbol-hashtable-contains? hashtable-contains?)
(define symbol-hashtable-delete! hashtable-delete!)
(define symbol-hashtable-update! hashtable-update!)
(define get-hash-table hashtable-ref)
(define put-hash-table! hashtable-set!)
(define remove-hash-table! hashtable-delete!)
(define (hashtable-cell table key default)
  (and (hashtable-contains? table key) (hash-create-handle! table key default)))
(define eq-hashtable-cell hashtable-cell)
(define (hashtable-cells table)
  (%make-vector (hash-table-count table) (hash-get-handle table (%get 'keys table))))

;; Gambit's, where an option may be the value of a key that is missing.
(define (make-table . options)
  (let ((table (apply make-hash-table options)))
    (if (pair? options) (%put! 'values table (last options)))
    table))
(define (list->table entries . options)
  (let ((table (apply make-table options)))
    (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) entries)
    (and (hash-table-count table) table)))
(define (table-ref table key . default)
  (if (hash-table-contains? table key) (%get 'values table) (and (pair? default) (car default))))
(define (table-set! table key . value) (hash-table-set! table key (and (pair? value) (car value))))
(define table-length hash-table-count)
(define table->list hash-table->alist)
(define table-copy hash-table-copy)
(define table-for-each hash-table-walk)
(define (table-search f table) (any identity (hash-map->list f table)))
