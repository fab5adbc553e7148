(define-library (shapes points)
  (export make-point point-x count! count-again!)
  (import (scheme base))
  (include "points.inc"))
