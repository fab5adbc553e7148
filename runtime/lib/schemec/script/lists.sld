;;; What Chez Scheme, MIT Scheme and Guile have for lists and vectors.

(define-library (schemec script lists)
  (export nil atom? list-head sublist except-last-pair enumerate andmap ormap reduce-left remove
          subst substq substv subst! substq! substv! remq! remv! sort sort! merge merge!
          vector-grow vector-set-fixnum!
          iota last-pair assq-ref assv-ref assoc-ref make-initialized-vector)
  (import (schemec syntax) (schemec arguments) (schemec control) (schemec equivalence)
          (schemec lists) (schemec vectors) (rename (srfi 1) (remove remove-if)) (srfi 132))
  (begin
    (define nil '())

    (define atom? (%open-coded (lambda (x) (%not (%pair? x)))))

    (define (list-head items count) (take items count))

    (define (sublist items start end)
      (check-range start end (length items))
      (take (list-tail items start) (%fx- end start)))

    (define (except-last-pair items) (drop-right items 1))
    (define (enumerate items) (iota (length items)))

    (define andmap
      (case-lambda
        ((test items) (every test items))
        ((test items . more) (apply every test items more))))

    (define ormap
      (case-lambda
        ((test items) (any test items))
        ((test items . more) (apply any test items more))))

    (define (reduce-left combine default items)
      (reduce (lambda (item total) (combine total item)) default items))

    ;; R6RS removes an object, and SRFI 1 what satisfies a predicate. Scripts expect either.
    (define (remove unwanted items)
      (if (%procedure? unwanted) (remove-if unwanted items) (delete unwanted items)))

    (define (remq! x items) (delete! x items eq?))
    (define (remv! x items) (delete! x items eqv?))

    (define (substitute same? new old tree)
      (let walk ((tree tree))
        (cond ((same? tree old) new)
              ((%pair? tree) (%cons (walk (%car tree)) (walk (%cdr tree))))
              (else tree))))

    (define (subst new old tree) (substitute equal? new old tree))
    (define (substq new old tree) (substitute eq? new old tree))
    (define (substv new old tree) (substitute eqv? new old tree))

    (define (substitute! same? new old tree)
      (let walk ((tree tree))
        (cond ((same? tree old) new)
              ((%pair? tree)
               (set-car! tree (walk (%car tree)))
               (set-cdr! tree (walk (%cdr tree)))
               tree)
              (else tree))))

    (define (subst! new old tree) (substitute! equal? new old tree))
    (define (substq! new old tree) (substitute! eq? new old tree))
    (define (substv! new old tree) (substitute! eqv? new old tree))

    ;; Chez Scheme takes the ordering first, and MIT Scheme and Guile take it last.
    (define-syntax define-sort
      (syntax-rules ()
        ((_ (name less? items) for-vector for-list)
         (define (name first second)
           (let ((less? (if (%procedure? first) first second))
                 (items (if (%procedure? first) second first)))
             (%check (%procedure? less?) "a procedure")
             (if (%vector? items) for-vector for-list))))))

    (define-sort (sort less? items) (vector-sort less? items) (list-sort less? items))
    (define-sort (sort! less? items) (begin (vector-sort! less? items) items) (list-sort! less? items))

    (define-syntax define-merge
      (syntax-rules ()
        ((_ name for-lists)
         (define (name first second third)
           (define (merge less? a b) (if (%vector? a) (vector-merge less? a b) (for-lists less? a b)))
           (if (%procedure? first) (merge first second third) (merge third first second))))))

    (define-merge merge list-merge)
    (define-merge merge! list-merge!)

    (define (vector-grow v size)
      (let ((grown (make-vector size)))
        (vector-copy! grown 0 v)
        grown))

    (define (vector-set-fixnum! v index i)
      (%check (%fixnum? i) "a fixnum")
      (vector-set! v index i))

    (define (make-initialized-vector size element-at) (list->vector (map element-at (iota size))))

    (define (value-of entry) (and entry (%cdr entry)))
    (define (assq-ref entries key) (value-of (assq key entries)))
    (define (assv-ref entries key) (value-of (assv key entries)))
    (define (assoc-ref entries key) (value-of (assoc key entries)))))
