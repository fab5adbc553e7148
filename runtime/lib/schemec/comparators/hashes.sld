;;; The hash functions of SRFI 128 for single objects, and the combining of hashes.

(define-library (schemec comparators hashes)
  (export boolean-hash char-hash char-ci-hash number-hash hash-bound hash-salt combine-hashes)
  (import (schemec syntax) (only (schemec tables hashes) scramble eqv-code))
  (begin
    (define-syntax hash-bound (syntax-rules () ((_) #x100000000)))
    (define-syntax hash-salt (syntax-rules () ((_) #x2545F491)))

    (define (within-bound n) (%fx-and n (%fx- (hash-bound) 1)))
    (define (fixnum-hash n) (within-bound (scramble n)))

    ;; `so-far` is below the bound, and `hash` is whatever a hash function gave.
    (define (combine-hashes so-far hash)
      (fixnum-hash (%fx+ (%fx* so-far #x9E3779B) (within-bound (eqv-code hash)))))

    (define (boolean-hash boolean)
      (%check (%boolean? boolean) "a boolean")
      (if boolean 1 0))

    (define (char-hash char) (fixnum-hash (%char->fixnum char)))
    (define (char-ci-hash char) (char-hash (%char-foldcase char)))

    (define (flonum-hash x)
      (if (and (%fl= x (%fl-floor x)) (%fl<= -1152921504606846976.0 x) (%fl< x 1152921504606846976.0))
          (fixnum-hash (%flonum->fixnum x))
          (%equal-hash x)))

    ;; Numbers that are `=` have the same hash, whatever their exactness.
    (define (number-hash z)
      (cond ((%fixnum? z) (fixnum-hash z))
            ((%flonum? z) (flonum-hash z))
            ((%compnum? z)
             (let ((real (number-hash (%real-part z))) (imaginary (%imaginary-part z)))
               (if (%= imaginary 0) real (combine-hashes real (number-hash imaginary)))))
            (else (%check (%number? z) "a number")
                  (let ((nearest (%real->flonum z)))
                    (if (%= nearest z) (flonum-hash nearest) (%equal-hash z))))))))
