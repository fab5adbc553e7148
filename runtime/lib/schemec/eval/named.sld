;;; The names that scripts for other systems have for the interaction environment.

(define-library (schemec eval named)
  (export (rename interaction-environment scheme-environment)
          (rename global-environment system-global-environment)
          (rename global-environment user-initial-environment))
  (import (schemec eval)))
