;;; SRFI 27: sources of random bits.

(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-record-type random-source
      (make-source state)
      random-source?
      (state source-state set-source-state!))

    (define (make-random-source) (make-source (%make-random-state 0)))
    (define default-random-source (make-source (%make-random-state 0)))

    (define (natural n)
      (if (and (exact-integer? n) (>= n 0)) n (%fail "an exact integer that is not negative" n)))

    (define (seed! source seed) (set-source-state! source (%make-random-state seed)))

    (define (random-source-state-ref source) (%random-state-seed (source-state source)))
    (define (random-source-state-set! source state) (seed! source (natural state)))
    (define (random-source-randomize! source) (seed! source (%unpredictable-seed)))

    (define (random-source-pseudo-randomize! source i j)
      (seed! source (%indexed-seed (natural i) (natural j))))

    (define (draw-integer source bound)
      (cond ((and (%fixnum? bound) (> bound 0)) (%random-fixnum (source-state source) bound))
            ((and (%bignum? bound) (> bound 0))
             (%cold (%random-bignum (source-state source) bound)))
            (else (%fail "a positive exact integer" bound))))

    (define (draw-real source) (%random-flonum (source-state source)))

    (define (random-integer bound) (draw-integer default-random-source bound))
    (define (random-real) (draw-real default-random-source))

    (define (check-source source)
      (unless (random-source? source) (%fail "a random source" source)))

    (define (random-source-make-integers source)
      (check-source source)
      (lambda (bound) (draw-integer source bound)))

    ;; An inexact unit is ignored, since the results are already as close together as flonums near
    ;; one can be.
    (define random-source-make-reals
      (case-lambda
        ((source)
         (check-source source)
         (lambda () (draw-real source)))
        ((source unit)
         (check-source source)
         (unless (< 0 unit 1) (%fail "a unit between 0 and 1" unit))
         (if (inexact? unit)
             (lambda () (draw-real source))
             (let ((steps (ceiling (/ unit))))
               (lambda () (/ (+ 1 (draw-integer source (- steps 1))) steps)))))))))
