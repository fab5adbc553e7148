;;; Chez Scheme's `random`. Its linear congruence and first seed are Chez's, so a script that draws
;;; fixnums or flonums prints the same. SRFI 27 has a far better generator.

(define-library (schemec script random)
  (export random random-seed)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define largest-seed #xFFFFFFFF)
    (define seed #xFFFFFFFF)

    (define random-seed
      (case-lambda
        (() seed)
        ((new) (if (and (%fixnum? new) (<= 1 new largest-seed))
                   (set! seed new)
                   (%fail "a seed from 1 to ~a" new largest-seed)))))

    (define (next-16-bits!)
      (set! seed (%fx-and (%fx+ (%fx* seed 72931) 90763387) largest-seed))
      (%fx-shift-right seed 16))

    ;; Appends `count` times 16 bits to `high`, modulo `bound`.
    (define (append-bits! high count bound)
      (do ((n high (modulo (+ (* n 65536) (next-16-bits!)) bound))
           (count count (%fx- count 1)))
          ((%eq? count 0) n)))

    (define (random bound)
      (cond ((and (%fixnum? bound) (%fx< 0 bound))
             (let* ((low (next-16-bits!))
                    (n (%fx-remainder (%fx+ (%fx* (next-16-bits!) 65536) low) bound)))
               (if (%fx<= bound largest-seed) n (%cold (append-bits! n 2 bound)))))
            ((and (%flonum? bound) (%fl< 0. bound))
             (%fl* (%fl/ (%real->flonum (append-bits! 0 4 #x10000000000000)) 4503599627370496.) bound))
            ((and (%bignum? bound) (< 0 bound))
             (append-bits! 0 (%fx+ (%fx-quotient (%integer-length bound) 16) 3) bound))
            (else (%fail "a positive exact integer or flonum" bound))))))
