(define-library (scheme repl)
  (export interaction-environment)
  (import (schemec eval)))
