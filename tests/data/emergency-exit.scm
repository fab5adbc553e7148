;; `emergency-exit` flushes, but does not unwind.
;; status: 1
;> flushed
(import (scheme base) (scheme process-context))

(dynamic-wind (lambda () (write-string "flushed\n"))
              (lambda () (emergency-exit #f))
              (lambda () (write-string "unwound\n")))
