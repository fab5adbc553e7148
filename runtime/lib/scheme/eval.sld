(define-library (scheme eval)
  (export environment eval)
  (import (schemec eval)))
