(define-library (scheme load)
  (export load)
  (import (schemec eval)))
