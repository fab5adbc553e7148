;;; The standard hash functions, and the codes that stand in for them inside a table.

(define-library (schemec tables hashes)
  (export hash hash-by-identity string-hash string-ci-hash symbol-hash equal-hash
          identity-code eqv-code equal-code symbol-code string-code string-ci-code code-for
          scramble)
  (import (schemec syntax) (schemec arguments) (schemec arity))
  (begin
    ;; Gives 30 bits that depend on all the bits of `n` and on `code`, which has 30 too. The factors are
    ;; so small that no product overflows.
    (define mix
      (%open-coded
       (lambda (code n)
         (let* ((sum (%fx+ (%fx+ code (%fx-and n #x3FFFFFFF)) (%fx* (%fx-shift-right n 30) #x165667B1)))
                (product (%fx* (%fx-and sum #x3FFFFFFF) #x278DDE6D)))
           (%fx-and (%fx-xor product (%fx-shift-right product 30)) #x3FFFFFFF)))))

    ;; Each run of 256 fixnums gets neighbouring codes, which suits the cache.
    (define scramble
      (%open-coded (lambda (n) (%fx+ (mix 0 (%fx-shift-right n 8)) (%fx-and n 255)))))

    ;; Defines a code that needs no call for the commonest immediate keys.
    (define-syntax define-code
      (syntax-rules ()
        ((_ (name key) otherwise)
         (define (name key)
           (cond ((%fixnum? key) (scramble key))
                 ((%symbol? key) (symbol-code key))
                 ((%char? key) (scramble (%char->fixnum key)))
                 (else otherwise))))))

    (define (symbol-code key) (scramble (%symbol-index key)))
    (define-code (identity-code key) (%identity-hash key))
    (define-code (eqv-code key) (if (%number? key) (%equal-hash key) (%identity-hash key)))

    (define-code (equal-code key)
      (if (%string? key)
          (string-code key)
          (let ((state (add-datum first-state key)))
            (if (%fx< state 0) (%equal-hash key) (%fx-shift-right state 8)))))

    ;; Short strings and small data are hashed here, in a fraction of the time that the runtime takes.
    (define most-chars 24)
    (define most-objects 255)

    ;; The start is not zero, which mixing in a zero would leave as it is.
    (define first-state (%fx+ #x3C6EF37200 most-objects))

    (define (string-code key)
      (let ((length (%string-length key)))
        (if (%fx<= length most-chars)
            (do ((index 0 (%fx+ index 1))
                 (sum length (%fx+ (%fx* (%fx-and sum #x3FFFFFFF) 1000003)
                                   (%char->fixnum (%string-ref key index)))))
                ((%fx<= length index) (mix 0 sum)))
            (%equal-hash key))))

    ;; A state is a code above eight bits that count the objects still to be taken, or -1 once they have
    ;; run out. That depends only on the tree that a datum unfolds into, so equal data agree on it.
    (define (add-datum state datum)
      (define (add n)
        (%fx-or (%fx-shift-left (mix (%fx-shift-right state 8) n) 8) (%fx- (%fx-and state 255) 1)))
      (cond ((or (%fx< state 0) (%eq? (%fx-and state 255) 0)) -1)
            ((%fixnum? datum) (add datum))
            ((%pair? datum) (add-datum (add-datum (%fx-xor (%fx- state 1) #x1B87359300) (%car datum)) (%cdr datum)))
            ((%null? datum) (add #x2545F491))
            ((%symbol? datum) (add (symbol-code datum)))
            ((%char? datum) (add (%char->fixnum datum)))
            ((%boolean? datum) (add (if datum #x1F123BB5 #x159A55E5)))
            ((%string? datum) (add (string-code datum)))
            ((%not (%vector? datum)) (add (%equal-hash datum)))
            ((%fx<= most-objects (%vector-length datum)) -1)
            (else (do ((index 0 (%fx+ index 1))
                       (state (add (%vector-length datum)) (add-datum state (%vector-ref datum index))))
                      ((%fx<= (%vector-length datum) index) state)))))

    (define (string-ci-code key)
      (%equal-hash (%string-foldcase key)))

    ;; The identity hash of a symbol comes from its index, which differs between optimization
    ;; levels. A table may use that, but the program must not see it.
    (define (stable-identity-code key)
      (if (%immediate? key) (%equal-hash key) (%identity-hash key)))

    (define (stable-string-code key)
      (%check (%string? key) "a string")
      (%equal-hash key))

    (define (bounded code bound)
      (unless (and (%exact-integer? bound) (%< 0 bound)) (%fail "a positive bound" bound))
      (%modulo code bound))

    (define-syntax define-hash
      (syntax-rules ()
        ((_ name code-of)
         (define name
           (case-lambda
             ((key) (code-of key))
             ((key bound) (bounded (code-of key) bound)))))))

    ;; The range, and a bound of zero for none, come from SRFI 13.
    (define-syntax define-string-hash
      (syntax-rules ()
        ((_ name code-of)
         (define name
           (case-lambda
             ((key) (code-of key))
             ((key bound) (if (%eq? bound 0) (code-of key) (bounded (code-of key) bound)))
             ((key bound start) (name key bound start (%string-length key)))
             ((key bound start end)
              (check-range start end (%string-length key))
              (name (%substring key start end) bound)))))))

    (define-hash hash %equal-hash)
    (define-hash hash-by-identity stable-identity-code)
    (define-string-hash string-hash stable-string-code)
    (define-string-hash string-ci-hash string-ci-code)

    (define (equal-hash key) (%equal-hash key))

    (define (symbol-hash symbol)
      (%check (%symbol? symbol) "a symbol")
      (%equal-hash symbol))

    ;; A hash function that needs a bound gets this prime.
    (define largest-bound 2147483647)

    ;; SRFI 69 has hash functions that take a bound as well as a key, and those that do not.
    (define (custom-code hash-function)
      (let ((needs-bound? (and (accepts? hash-function 2) (%not (accepts? hash-function 1)))))
        (lambda (key)
          (eqv-code (if needs-bound? (hash-function key largest-bound) (hash-function key))))))

    ;; Gives the code for a table whose keys have `hash-function`.
    (define (code-for hash-function)
      (cond ((or (%eq? hash-function hash) (%eq? hash-function equal-hash)) equal-code)
            ((%eq? hash-function hash-by-identity) identity-code)
            ((%eq? hash-function string-hash) string-code)
            ((%eq? hash-function symbol-hash) symbol-code)
            (else (custom-code hash-function))))))
