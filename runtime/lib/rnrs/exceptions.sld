(define-library (rnrs exceptions)
  (export with-exception-handler guard raise raise-continuable => else)
  (import (schemec syntax) (schemec errors)))
