;; address-space: 256M
;; peak-memory: 16M
;; status: 70
;! error: out of heap
;! raise it with SCHEMEC_HEAP_LIMIT and ulimit -v
(import (scheme base) (scheme write))

(write (vector-ref (make-vector 100000000 0) 5))
