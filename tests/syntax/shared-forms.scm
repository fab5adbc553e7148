;; Macros on forms that share their parts. tests/eval/expansion.scm evaluates the same checks.
(import (scheme base) (prefix (scheme base) s:) (test check)
        (rename (only (scheme base) not) (not without)))

(include "lib/shared-forms.scm")

(check (s:cond-expand (absent 1) (s:else 2)) => 2)
(check (s:cond-expand ((s:and r7rs (s:not absent) (s:or absent (library (scheme base)))) 1)) => 1)
(check (cond-expand ((without r7rs) 1) ((without absent) 2)) => 2)

;; A label in a comment is not seen outside it.
(check '(#0=a #;#0=b #0# #;#1=c #;#1#) => '(a a))

(checks-passed)
;> ok
