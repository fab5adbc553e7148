(define-library (rnrs control)
  (export when unless do case-lambda)
  (import (schemec syntax)))
