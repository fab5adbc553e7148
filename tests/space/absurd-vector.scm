;; peak-memory: 16M
;; status: 70
;! error: out of heap
;! SCHEMEC_HEAP_LIMIT
(import (scheme base) (scheme write))

(write (vector-ref (make-vector 1000000000000000000 0) 5))
