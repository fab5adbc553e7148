;;; The standard hash functions, and the codes that stand in for them inside a table.

(define-library (schemec tables hashes)
  (export hash hash-by-identity string-hash string-ci-hash symbol-hash equal-hash
          identity-code eqv-code equal-code symbol-code string-code string-ci-code code-for
          scramble)
  (import (schemec syntax) (schemec arguments) (schemec arity))
  (begin
    ;; Each run of 256 fixnums gets neighbouring codes, which suits the cache. Where a run starts
    ;; depends on all of the higher bits. The factors are so small that no product overflows.
    (define scramble
      (%open-coded
       (lambda (n)
         (let* ((run (%fx+ (%fx-shift-right n 8) (%fx* (%fx-shift-right n 38) #x165667B1)))
                (product (%fx* (%fx-and run #x3FFFFFFF) #x278DDE6D)))
           (%fx+ (%fx-xor product (%fx-shift-right product 30)) (%fx-and n 255))))))

    ;; Defines a code that needs no call for the commonest immediate keys.
    (define-syntax define-code
      (syntax-rules ()
        ((_ (name key) otherwise)
         (define (name key)
           (cond ((%fixnum? key) (scramble key))
                 ((%symbol? key) (symbol-code key))
                 ((%char? key) (scramble (%char->fixnum key)))
                 (else otherwise))))))

    (define (symbol-code key) (%check (%symbol? key) "a symbol") (%identity-hash key))
    (define-code (identity-code key) (%identity-hash key))
    (define-code (eqv-code key) (if (%number? key) (%equal-hash key) (%identity-hash key)))
    (define-code (equal-code key) (%equal-hash key))

    (define (string-code key)
      (%check (%string? key) "a string")
      (%equal-hash key))

    (define (string-ci-code key)
      (%equal-hash (%string-foldcase key)))

    ;; The identity hash of a symbol comes from its index, which differs between optimization
    ;; levels. A table may use that, but the program must not see it.
    (define (stable-identity-code key)
      (if (%immediate? key) (%equal-hash key) (%identity-hash key)))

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
    (define-string-hash string-hash string-code)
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
