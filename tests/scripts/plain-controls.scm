;; Control strings that are all simple literals need less code, and must print and fail as others do.
;; only: -O0, -O2
(import (scheme base) (schemec script) (test check))

(printf "~a ~S ~d~~a~n" "a" "b" '(1e10 'c)) ;> a "b" (1e10 'c)~a
(format #t "~A~%" #\a) ;> a
(check (list (format "~s~D" #\a 1) (format #f "")) => '("#\\a1" ""))
(check-error (format "~a") "format: expected a control string with no more directives than arguments")
(check-error (format "~a" 1 2) "format: expected no more arguments than directives")

;; One use of a procedure as a value, or with another directive, brings in all of them for it.
(apply fprintf (current-output-port) '("~3a|~%" x)) ;> x  |
(check-error (errorf 'me "~~~x" 255) "me: ~FF")
(checks-passed) ;> ok
