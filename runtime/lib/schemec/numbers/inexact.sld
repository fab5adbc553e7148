;;; The procedures of (scheme inexact). All but `sqrt` give inexact results, even of exact operands.

(define-library (schemec numbers inexact)
  (export finite? infinite? nan? sqrt exp log sin cos tan asin acos atan)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-open (real-infinite? x) (and (%flonum? x) (%fl= (%fl-abs x) +inf.0)))
    (define-open (real-nan? x) (and (%flonum? x) (%not (%fl= x x))))

    (define-syntax either-part
      (syntax-rules ()
        ((_ test z)
         (if (%real? z) (test z) (%cold (or (test (real-part z)) (test (imag-part z))))))))

    (define (infinite? z) (either-part real-infinite? z))
    (define (nan? z) (either-part real-nan? z))
    (define (finite? z) (%not (or (infinite? z) (nan? z))))

    (define-open (sqrt z)
      (cond ((%not (%flonum? z)) (%sqrt z))
            ((%fl< z 0.0) (%cold (%sqrt-of-negative z)))
            (else (%fl-sqrt z))))

    (define-syntax define-real-everywhere
      (syntax-rules ()
        ((_ name convert of-flonum of-complex)
         (define-open (name z)
           (if (%real? z) (of-flonum (convert z)) (%cold (of-complex z)))))))

    (define-real-everywhere exp to-flonum %fl-exp %complex-exp)
    (define-real-everywhere sin to-radians %fl-sin %complex-sin)
    (define-real-everywhere cos to-radians %fl-cos %complex-cos)
    (define-real-everywhere tan to-radians %fl-tan %complex-tan)

    (define-open (has-real-arcsine? z) (and (%real? z) (%not (%< 1 (abs z)))))

    (define-open (asin z)
      (if (has-real-arcsine? z) (%fl-asin (to-flonum z)) (%cold (%complex-asin z))))

    (define-open (acos z)
      (if (has-real-arcsine? z) (%fl-acos (to-flonum z)) (%cold (%complex-acos z))))

    (define-open (fits-flonum? x) (or (%flonum? x) (%fixnum? x)))

    (define atan
      (%open-coded
       (case-lambda
         ((z) (if (%real? z) (%fl-atan (to-flonum z)) (%cold (%complex-atan z))))
         ((y x) (if (and (fits-flonum? y) (fits-flonum? x))
                    (%fl-atan2 (to-flonum y) (to-flonum x))
                    (%cold (%atan2 y x)))))))

    (define log
      (%open-coded
       (case-lambda
         ((z) (cond ((and (%flonum? z) (%fl< 0.0 z)) (%fl-log z))
                    ((or (%not (%real? z)) (%< z 0) (%eqv? z -0.0)) (%cold (%complex-log z)))
                    (else (%log-of-magnitude z))))
         ((z base) (%/ (log z) (log base))))))))
