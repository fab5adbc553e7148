;;; Formatting by combinators.

(define-library (srfi 159)
  (export show displayed written written-simply pretty pretty-simply escaped maybe-escaped numeric
          numeric/comma numeric/si numeric/fitted nl fl space-to tab-to nothing each each-in-list
          joined joined/prefix joined/suffix joined/last joined/dot joined/range padded
          padded/right padded/both trimmed trimmed/right trimmed/both trimmed/lazy fitted
          fitted/right fitted/both fn with with! forked call-with-output columnar tabular
          show-columns wrapped wrapped/list wrapped/char justified from-file line-numbers
          as-unicode unicode-terminal-width as-black as-red as-green as-yellow as-blue as-magenta
          as-cyan as-white as-bold as-underline)
  (import (srfi 159 base) (srfi 159 columnar) (srfi 159 unicode) (srfi 159 color)))
