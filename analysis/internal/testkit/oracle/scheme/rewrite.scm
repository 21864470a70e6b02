;;; Rewrites Guile's expansion of a form so that holes absorb, calls burn fuel,
;;; and the target reports its values.
;;;
;;; In the text a hole is #:%hole and a target expression is (%target e). A name
;;; cannot be wrapped like that, so it is found through a probe: the same text with
;;; that one name changed to %variable or %result. The two expand to trees of one
;;; shape, and what is so named in the probe's tree is the target in the real one.

(define (constant value) (make-const #f value))
(define (call-constant procedure . operands) (make-call #f (constant procedure) operands))

(define (procedure-of names symbols body)
  (make-lambda #f '() (make-lambda-case #f names #f #f #f '() symbols body #f)))

(define (see-and-return . results) (see-in-call! results) (apply values results))

(define (observed tree)
  (call-constant call-with-values (procedure-of '() '() tree) (constant see-and-return)))

(define (nodes-of tree)
  (tree-il-fold cons (lambda (node nodes) nodes) '() tree))

;; Maps nodes and the symbols of lexical variables to %variable or %result.
(define marks (make-weak-key-hash-table))
(define marked-global #f)

(define (mark-target! probe tree)
  (define (mark! name key)
    (when (memq name '(%variable %result)) (hashq-set! marks key name)))
  (define (bound-names clause)
    (append (lambda-case-req clause) (or (lambda-case-opt clause) '())
            (if (lambda-case-rest clause) (list (lambda-case-rest clause)) '())))
  (let ((probes (nodes-of probe)) (nodes (nodes-of tree)))
    (unless (= (length probes) (length nodes)) (stop! "the target's name is syntax"))
    (for-each (lambda (probe node)
                (cond ((toplevel-ref? probe) (mark! (toplevel-ref-name probe) node))
                      ((toplevel-define? probe) (mark! (toplevel-define-name probe) node))
                      ((let? probe) (for-each mark! (let-names probe) (let-gensyms node)))
                      ((letrec? probe) (for-each mark! (letrec-names probe) (letrec-gensyms node)))
                      ((lambda-case? probe) (for-each mark! (bound-names probe) (lambda-case-gensyms node)))))
              probes nodes)))

(define (as-target tree) (make-call #f (make-toplevel-ref #f #f '%target) (list tree)))

(define (results-as-target tree)
  (define (clauses clause)
    (and clause (with-body clause (as-target (lambda-case-body clause)) (clauses (lambda-case-alternate clause)))))
  (if (lambda? tree) (make-lambda #f (lambda-meta tree) (clauses (lambda-body tree))) tree))

(define (with-body clause body alternate)
  (make-lambda-case #f (lambda-case-req clause) (lambda-case-opt clause) (lambda-case-rest clause)
                    (lambda-case-kw clause) (lambda-case-inits clause) (lambda-case-gensyms clause)
                    body alternate))

;; TREE, as the value of a name that has MARK.
(define (given-as mark tree)
  (case mark
    ((%variable) (as-target tree))
    ((%result) (results-as-target tree))
    (else tree)))

(define (given-to symbol tree) (given-as (hashq-ref marks symbol) tree))
(define (watched? symbol) (eq? (hashq-ref marks symbol) '%variable))

(define (with-holes datum)
  (cond ((eq? datum #:%hole) hole)
        ((pair? datum) (cons (with-holes (car datum)) (with-holes (cdr datum))))
        ((vector? datum) (list->vector (map with-holes (vector->list datum))))
        (else datum)))

;; The variables that the program defines, each with its module.
(define program-variables (make-hash-table))

(define (primitive-in variable)
  (and variable (variable-bound? variable) (not (hashq-ref program-variables variable))
       (procedure? (variable-ref variable)) (not (parameter? (variable-ref variable)))
       (variable-ref variable)))

(define (module-named name) (if name (resolve-module name #f) (current-module)))

(define (claim-variable! module name)
  (hashq-set! program-variables (module-ensure-local-variable! module name) module))

;; Gives MODULE a variable of its own for a primitive, which a later definition
;; in the program then simply replaces.
(define (adopt-primitive! module name)
  (let ((primitive (primitive-in (module-variable module name))))
    (when (and primitive (not (module-local-variable module name)))
      (claim-variable! module name)
      (module-define! module name (absorbing name primitive)))))

(define (rewrite-conditional node)
  (let* ((symbol (gensym)) (test (make-lexical-ref #f 'test symbol)))
    (make-let #f '(test) (list symbol) (list (conditional-test node))
              (make-conditional #f (make-primcall #f 'eq? (list test (constant hole))) test
                                (make-conditional #f test (conditional-consequent node)
                                                  (conditional-alternate node))))))

(define (rewrite-clause clause)
  (let ((watched (find watched? (lambda-case-gensyms clause))))
    (with-body clause
               (make-seq #f (call-constant burn!)
                         (if watched
                             (make-seq #f (observed (make-lexical-ref #f 'watched watched)) (lambda-case-body clause))
                             (lambda-case-body clause)))
               (lambda-case-alternate clause))))

;; Guile's evaluator shares one frame among all returns into a let's operands,
;; which a re-entered continuation can see. A call has no such fault.
(define (rewrite-let node)
  (make-call #f (procedure-of (let-names node) (let-gensyms node) (let-body node)) (let-vals node)))

(define (assigning-global name tree)
  (call-constant (lambda (value) (when (eq? name marked-global) (see! (list value))) value) tree))

(define (rewrite-reference node)
  (define (absorbing-or-same name module)
    (let ((primitive (primitive-in (module-variable module name))))
      (if primitive (constant (absorbing name primitive)) node)))
  (cond ((toplevel-ref? node)
         (adopt-primitive! (module-named (toplevel-ref-mod node)) (toplevel-ref-name node))
         node)
        ((module-ref? node) (absorbing-or-same (module-ref-name node) (module-named (module-ref-mod node))))
        ((primitive-ref? node) (absorbing-or-same (primitive-ref-name node) the-root-module))
        (else node)))

(define (rewrite-node node)
  (cond ((const? node) (constant (with-holes (const-exp node))))
        ((conditional? node) (rewrite-conditional node))
        ((lambda-case? node) (rewrite-clause node))
        ((let? node) (rewrite-let node))
        ((call-of? '%target node) (observed (car (call-args node))))
        ((primcall? node)
         (make-call #f (rewrite-reference (make-primitive-ref #f (primcall-name node))) (primcall-args node)))
        ((toplevel-set? node)
         (adopt-primitive! (module-named (toplevel-set-mod node)) (toplevel-set-name node))
         (make-toplevel-set #f (toplevel-set-mod node) (toplevel-set-name node)
                            (assigning-global (toplevel-set-name node) (toplevel-set-exp node))))
        (else (rewrite-reference node))))

;; Marks are on the nodes that the expander made, so they become (%target e) on
;; the way down, before any node is rebuilt.
(define (wrap-marked node)
  (let ((mark (hashq-ref marks node)))
    (hashq-remove! marks node)
    (cond ((toplevel-define? node)
           (let ((name (toplevel-define-name node)) (module (toplevel-define-mod node)))
             (adopt-primitive! (module-named module) name)
             (claim-variable! (module-named module) name)
             (when (eq? mark '%variable) (set! marked-global name))
             (make-toplevel-define #f module name (given-as mark (toplevel-define-exp node)))))
          ((let? node)
           (make-let #f (let-names node) (let-gensyms node)
                     (map given-to (let-gensyms node) (let-vals node)) (let-body node)))
          ((letrec? node)
           (make-letrec #f (letrec-in-order? node) (letrec-names node) (letrec-gensyms node)
                        (map given-to (letrec-gensyms node) (letrec-vals node)) (letrec-body node)))
          ((and (lexical-set? node) (watched? (lexical-set-gensym node)))
           (make-lexical-set #f (lexical-set-name node) (lexical-set-gensym node) (as-target (lexical-set-exp node))))
          (else (given-as mark node)))))

(define (rewrite tree)
  (post-order rewrite-node (post-order rewrite-call-marks (pre-order wrap-marked tree))))
