;; A length that is not even a small integer.
;; peak-memory: 16M
;; status: 70
;! error: out of heap
;! SCHEMEC_HEAP_LIMIT
(import (scheme base))

(make-vector (expt 10 30) 0)
