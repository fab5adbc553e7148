;;; The equality, the order and the hash of default comparators, and the orders that go with `eqv?`
;;; and `equal?`.

(define-library (schemec comparators default)
  (export default=? default<? eqv<? equal<? default-hash comparator-register-default!
          register-unless-claimed!)
  (import (schemec syntax) (only (schemec lists) length memq)
          (schemec comparators core) (schemec comparators hashes))
  (begin
    (define registered '())

    (define (comparator-register-default! comparator)
      (unless (comparator? comparator) (%fail "a comparator" comparator))
      (set! registered (%cons comparator registered)))

    ;; Gives the tail of `registered` whose first comparator accepts `object`, or the empty list.
    (define (registration object)
      (let loop ((rest registered))
        (if (or (%null? rest) (comparator-test-type (%car rest) object)) rest (loop (%cdr rest)))))

    ;; Gives `object`. A library calls this as it makes objects of its type, so that a program that
    ;; makes none has nothing to run, and one that has registered its own comparator keeps it.
    (define (register-unless-claimed! comparator object)
      (when (%null? (registration object)) (comparator-register-default! comparator))
      object)

    ;;; Equality

    (define (default=? a b)
      (cond ((%eq? a b) #t)
            ((%number? a) (and (%number? b) (%= a b)))
            ((or (%symbol? a) (%char? a) (%null? a)) #f)
            ((%string? a) (and (%string? b) (%string-equal? a b)))
            ((%pair? a) (and (%pair? b) (default=? (%car a) (%car b)) (default=? (%cdr a) (%cdr b))))
            ((%vector? a)
             (and (%vector? b)
                  (%eq? (%vector-length a) (%vector-length b))
                  (let loop ((index 0))
                    (or (%fx<= (%vector-length a) index)
                        (and (default=? (%vector-ref a index) (%vector-ref b index))
                             (loop (%fx+ index 1)))))))
            (else (let ((found (registration a)))
                    (if (%null? found)
                        (%equal? a b)
                        (and (%eq? found (registration b)) (=? (%car found) a b)))))))

    ;;; Order. A procedure named `compare-` gives -1, 0 or 1.

    (define-syntax compare-by
      (syntax-rules ()
        ((_ less? first second)
         (let ((a first) (b second)) (cond ((less? a b) -1) ((less? b a) 1) (else 0))))))

    (define-syntax first-difference
      (syntax-rules ()
        ((_ last) last)
        ((_ first . rest) (let ((order first)) (if (%eq? order 0) (first-difference . rest) order)))))

    (define-syntax compare-sequences
      (syntax-rules ()
        ((_ length-of (a b index) compare-elements)
         (first-difference
          (compare-by %fx< (length-of a) (length-of b))
          (let loop ((index 0))
            (if (%fx< index (length-of a)) (first-difference compare-elements (loop (%fx+ index 1))) 0))))))

    ;; A NaN comes after all other numbers.
    (define (compare-reals x y)
      (cond ((%< x y) -1)
            ((%< y x) 1)
            (else (%fx- (if (%= x x) 0 1) (if (%= y y) 0 1)))))

    (define (compare-numbers a b)
      (define (real z) (if (%compnum? z) (%real-part z) z))
      (define (imaginary z) (if (%compnum? z) (%imaginary-part z) 0))
      (first-difference (compare-reals (real a) (real b)) (compare-reals (imaginary a) (imaginary b))))

    ;; Objects are ordered by their identity hashes, and the few that share one by this list.
    (define tied '())

    (define (place-among-tied object)
      (unless (memq object tied) (set! tied (%cons object tied)))
      (length (memq object tied)))

    (define (compare-identities a b)
      (first-difference (compare-by %fx< (%identity-hash a) (%identity-hash b))
                        (compare-by %fx< (place-among-tied a) (place-among-tied b))))

    (define (type-rank object)
      (cond ((%null? object) 0)
            ((%pair? object) 1)
            ((%boolean? object) 2)
            ((%char? object) 3)
            ((%string? object) 4)
            ((%symbol? object) 5)
            ((%number? object) 6)
            ((%vector? object) 7)
            ((%bytevector? object) 8)
            (else 9)))

    ;; `equality` is one of the symbols default, equal and eqv, and says which objects give 0.
    (define (compare a b equality)
      (if (%eq? a b)
          0
          (first-difference (compare-by %fx< (type-rank a) (type-rank b)) (compare-alike a b equality))))

    (define (compare-alike a b equality)
      (cond ((%number? a)
             (first-difference (compare-numbers a b)
                               (if (%eq? equality 'default)
                                   0
                                   (compare-by %string-less? (%number->string a 10) (%number->string b 10)))))
            ((%symbol? a) (compare-by %string-less? (%symbol->string a) (%symbol->string b)))
            ((%char? a) (compare-by %fx< (%char->fixnum a) (%char->fixnum b)))
            ((%boolean? a) (if a 1 -1))
            ((%eq? equality 'eqv) (compare-identities a b))
            ((%string? a) (compare-by %string-less? a b))
            ((%pair? a)
             (first-difference (compare (%car a) (%car b) equality) (compare (%cdr a) (%cdr b) equality)))
            ((%vector? a)
             (compare-sequences %vector-length (a b index)
                                (compare (%vector-ref a index) (%vector-ref b index) equality)))
            ((%bytevector? a)
             (compare-sequences %bytevector-length (a b index)
                                (compare-by %fx< (%bytevector-ref a index) (%bytevector-ref b index))))
            ((%eq? equality 'equal) (compare-identities a b))
            (else (compare-registered a b))))

    (define (compare-registered a b)
      (let ((found (registration a)))
        (first-difference (compare-by %fx< (length found) (length (registration b)))
                          (cond ((%null? found) (compare-identities a b))
                                ((=? (%car found) a b) 0)
                                ((<? (%car found) a b) -1)
                                (else 1)))))

    (define-syntax define-order
      (syntax-rules ()
        ((_ name equality)
         (define (name a b)
           (if (and (%fixnum? a) (%fixnum? b)) (%fx< a b) (%fx< (compare a b 'equality) 0))))))

    (define-order default<? default)
    (define-order equal<? equal)
    (define-order eqv<? eqv)

    ;;; Hash

    (define (atom-hash object)
      (cond ((%number? object) (number-hash object))
            ((%char? object) (char-hash object))
            ((%boolean? object) (boolean-hash object))
            ((or (%string? object) (%symbol? object) (%null? object)) (%equal-hash object))
            (else (let ((found (registration object)))
                    (if (%null? found) (%equal-hash object) (comparator-hash (%car found) object))))))

    ;; The limit makes the hash of a circular datum end.
    (define most-hashed-objects 65536)

    (define (tree-hash tree)
      (define left most-hashed-objects)
      (let add ((hash 0) (object tree))
        (set! left (%fx- left 1))
        (cond ((%fx< left 0) hash)
              ((%pair? object) (add (add (combine-hashes hash -1) (%car object)) (%cdr object)))
              ((%vector? object)
               (do ((index 0 (%fx+ index 1))
                    (hash (combine-hashes hash (%vector-length object)) (add hash (%vector-ref object index))))
                   ((or (%fx<= (%vector-length object) index) (%fx< left 0)) hash)))
              (else (combine-hashes hash (atom-hash object))))))

    (define (default-hash object)
      (if (or (%pair? object) (%vector? object)) (tree-hash object) (atom-hash object)))))
