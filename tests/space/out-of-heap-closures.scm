;;; Continuations that pile up exhaust the heap, though none is ever called.
;; peak-memory: 128M
;; env: SCHEMEC_HEAP_LIMIT=16M
;; stress: off
;; status: 70
;! error: out of heap
(import (scheme base))

(define (endless n return)
  (endless (+ n 1) (lambda (value) (return (* n value)))))

(endless 0 (lambda (value) value))
