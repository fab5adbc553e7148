;; env: SCHEMEC_HEAP_LIMIT=plenty
;; only: -O0
;; status: 70
;! error: SCHEMEC_HEAP_LIMIT must be a size such as 256M, not "plenty"
(import (scheme base))

(write-string "not reached")
