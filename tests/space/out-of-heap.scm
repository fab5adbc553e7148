;; env: SCHEMEC_HEAP_LIMIT=32M
;; peak-memory: 80M
;; stress: off
;; status: 70
;> flushed
;! error: out of heap: the limit is 32M; raise it with SCHEMEC_HEAP_LIMIT
(import (scheme base))

(write-string "flushed\n")

(let endless ((kept (list 0)))
  (when (pair? kept) (endless (cons kept kept))))
