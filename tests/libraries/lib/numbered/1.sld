(define-library (lib numbered 1)
  (export number)
  (import (scheme base))
  (begin (define number 'number)))
