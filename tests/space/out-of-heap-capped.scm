;; peak-memory: 192M
;; address-space: 256M
;; stress: off
;; status: 70
;> flushed
;! error: out of heap
;! raise it with SCHEMEC_HEAP_LIMIT and ulimit -v
(import (scheme base))

(write-string "flushed\n")

(let endless ((kept (list 0)))
  (when (pair? kept) (endless (cons kept kept))))
