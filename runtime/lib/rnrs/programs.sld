(define-library (rnrs programs)
  (export command-line exit)
  (import (schemec system)))
