package generate

var layouts = map[Shape]layout{
	Chain: {
		opening: "(define (step-0 state n) (cons (+ (car state) n) (cdr state)))\n",
		units: []string{`(define (step-<n> state n)
  (let ((total (+ (car state) n))
        (count (+ (cdr state) 1)))
    (step-<p> (cons total count)<=n>)))
`, `(define (step-<n> state n)
  (let ((result (step-<p> state<=n>)))
    (if (even? n)
        (cons (- (car result) <e>) (cdr result))
        (cons (car result) (+ (cdr result) 2)))))
`},
		closing: "(step-<n> (cons 0 0) 1)\n",
	},
	Recursive: {
		opening: `(define (state-0 input sum trail)
  (if (null? input) (cons sum trail) (state-<n> (cdr input) sum trail)))
`,
		units: []string{`(define (state-<n> input sum trail)
  (cond ((null? input) (cons sum trail))
        ((even? (car input)) (state-<p> (cdr input) (+ sum<=sum>) trail))
        (else (state-<a> (cdr input) sum (cons <n> trail)))))
`, `(define (state-<n> input sum trail)
  (cond ((null? input) (cons sum '()))
        ((< (car input) 5) (state-<p> (cdr input) (+ sum (car input)) trail))
        (else
         (let ((rest (state-<a> (cdr input) sum trail)))
           (cons (+ (car rest)<=sum>) (cons (car input) (cdr rest)))))))
`},
		closing: "(state-0 '(3 1 4 1 5 9 2 6 5 3 5 8 9 7 9) 0 '())\n",
	},
	HigherOrder: {
		opening: `(define (compose-two f g) (lambda (x) (f (g x))))
(define (on-car f) (lambda (p) (cons (f (car p)) (cdr p))))
(define (on-cdr f) (lambda (p) (cons (car p) (f (cdr p)))))
(define (adder n) (lambda (x) (+ x n)))
(define (either test f g) (lambda (x) (if (test x) (f x) (g x))))
(define (fold-list f seed items)
  (if (null? items) seed (fold-list f (f (car items) seed) (cdr items))))
(define (stage-0 p) p)
`,
		units: []string{`(define stage-<n>
  (compose-two (on-car (adder <n>))
               stage-<p>))
`, `(define stage-<n>
  (either (lambda (p) (< (car p) <n>))
          (compose-two stage-<p> (on-cdr (lambda (x)<=x>)))
          stage-<e>))
`, `(define (stage-<n> p)
  (fold-list (lambda (f value) (f value))
             (stage-<p> p)
             (map (lambda (n) (on-cdr (adder<=n>))) (list 1 <e>))))
`},
		closing: "(stage-<n> (cons 0 0))\n",
	},
	Table: {
		opening: "(define table\n  '(\n",
		units:   []string{"    (item-<n> <n> \"name <n>\" (<e> . <a>) #(<p> tag))\n"},
		closing: `    ))
(define (total rows) (if (null? rows) 10 (+ (cadr (car rows)) (total (cdr rows)))))
(cons (total table) (caddr (assq 'item-<n> table)))
`,
	},
	Mixed: {
		opening: `(define-syntax add-to!
  (syntax-rules () ((_ place amount) (set! place (+ place amount)))))
(define (keep-if wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep-if wanted? (cdr items))))
        (else (keep-if wanted? (cdr items)))))
(define (sum-of items) (apply + items))
(define (weight-0 entry) 1)
(define (report-0 numbers) (cons (length numbers) '()))
`,
		units: []string{`
;;; Stock room <n>.
(define (make-entry-<n> name amount) (vector name amount '()))
(define (entry-name-<n> entry) (vector-ref entry 0))
(define (entry-amount-<n> entry) (vector-ref entry 1))
(define (tag-entry-<n>! entry tag)
  (vector-set! entry 2 (cons tag (vector-ref entry 2))))
(define lookups-<n> 0)
(define prices-<n> '((small . 1) (medium . <e>) (large . <n>)))

(define (size-<n> amount)
  (cond ((< amount 3) 'small)
        ((< amount<=amount>) 'medium)
        (else 'large)))

(define (weight-<n> entry)
  (add-to! lookups-<n><=lookups-<n>>)
  (let ((found (assq (size-<n> (entry-amount-<n> entry)) prices-<n>)))
    (if found (cdr found) (weight-<e> entry))))

(define (extremes-<n> numbers)
  (let loop ((rest (cdr numbers)) (low (car numbers)) (high (car numbers)))
    (if (null? rest)
        (values low high)
        (loop (cdr rest) (min low (car rest)) (max high (car rest)<=low>)))))

(define (describe-<n> entry)
  (case (size-<n> (entry-amount-<n> entry))
    ((small) (string-append "a few " (entry-name-<n> entry)))
    (else (string-append "many " (entry-name-<n> entry)))))

(define (report-<n> numbers)
  (let* ((entries (map (lambda (n) (make-entry-<n> (number->string n) n)) numbers))
         (heavy (keep-if (lambda (entry) (> (weight-<n> entry) 1)) entries))
         (earlier (report-<p> numbers)))
    (for-each (lambda (entry) (tag-entry-<n>! entry 'heavy)) heavy)
    (when (null? heavy)
      (display "nothing heavy in room <n>")
      (newline))
    (call-with-values (lambda () (extremes-<n> numbers))
      (lambda (low high)
        (cons (+ (car earlier) (sum-of (map entry-amount-<n> heavy)) (- high<=low>))
              (cons (map describe-<n> heavy) (cdr earlier)))))))
`},
		closing: "(report-<n> (list 2 5 8))\n",
	},
	Lists: {
		opening: "(define (round-0 state) state)\n",
		units: []string{`(define rounds-<n> 0)
(define (add-<n> tree key value)
  (cond ((null? tree) (list key value '() '()))
        ((< key (car tree))
         (list (car tree) (cadr tree) (add-<n> (caddr tree) key value) (cadddr tree)))
        (else (list (car tree) (cadr tree) (caddr tree) (add-<n> (cadddr tree) key value)))))
(define (entries-<n> tree)
  (if (null? tree)
      '()
      (append (entries-<n> (caddr tree)) (list (cons (car tree) (cadr tree))) (entries-<n> (cadddr tree)))))
(define (sums-<n> entries count sum)
  (if (null? entries) (cons count sum) (sums-<n> (cdr entries) (+ count 1) (+ sum (cdar entries)))))
(define (round-<n> state)
  (set! rounds-<n> (+ rounds-<n> 1))
  (let* ((before (round-<p> state))
         (pairs (reverse (map (lambda (key) (cons key (+ key (cdr before)))) '(5 2 8))))
         (tree (do ((rest pairs (cdr rest)) (tree '() (add-<n> tree (caar rest) (cdar rest)))) ((null? rest) tree)))
         (sums (sums-<n> (entries-<n> tree) (car before) rounds-<n>)))
    (cons (car sums) (modulo (cdr sums) 997))))
`},
		closing: "(round-<n> (cons 0 0))\n",
	},
	Objects: {
		opening: "(define (day-0 amount) (cons amount 0))\n",
		units: []string{`(define (make-till-<n> cash)
  (let ((sales 0) (log (list 'opened)))
    (define (sell! price)
      (set! cash (+ cash price))
      (set! sales (+ sales 1))
      (set-cdr! log (cons price (cdr log))))
    (lambda (message)
      (case message
        ((sell!) sell!)
        ((empty!) (let ((taken cash)) (set! cash 0) taken))
        ((sales) sales)
        ((log) log)
        (else (error "till: no such message" message))))))
(define totals-<n> (list (cons 'cash 0) (cons 'sales 0)))
(define (day-<n> amount)
  (let ((till (make-till-<n><=amount>)) (before (day-<p> amount)))
    ((till 'sell!) (car before))
    ((till 'sell!) 12)
    (set-cdr! (assq 'cash totals-<n>) (modulo (till 'empty!) 997))
    (set-cdr! (assq 'sales totals-<n>) (+ (till 'sales) (cdr before)))
    (cons (cdr (assq 'cash totals-<n>)) (cdr (assq 'sales totals-<n>)))))
`},
		closing: "(day-<n> 3)\n",
	},
}
