(define-library (lib shapes 2)
  (include-library-declarations "declarations.scm")
  (cond-expand
    ((library (lib shapes counter)) (import (lib shapes counter)))
    (else (import (absent))))
  (include-ci "upper-case.scm")
  (begin (display "shapes\n")))
