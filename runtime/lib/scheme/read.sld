(define-library (scheme read)
  (export read)
  (import (schemec input)))
