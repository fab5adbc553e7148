(define-library (rnrs mutable-strings)
  (export string-set! string-fill!)
  (import (schemec strings)))
