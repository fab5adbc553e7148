(define-library (lib numbered |1|)
  (export symbol)
  (import (scheme base))
  (begin (define symbol 'symbol)))
