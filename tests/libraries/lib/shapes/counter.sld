(define-library (lib shapes counter)
  (export count (rename bump! increment!) counted)
  (import (scheme base) (scheme write))
  (begin
    (display "counter\n")
    (define count 0)
    (define (bump!) (set! count (+ count step)))
    (define step 1)
    (define-syntax counted
      (syntax-rules ()
        ((_ expression) (begin (set! count (+ count (* 10 step))) expression))))))
