;;; Data that piles up in a global and in arguments exhausts the heap, though nothing reads it.
;; peak-memory: 128M
;; env: SCHEMEC_HEAP_LIMIT=16M
;; stress: off
;; status: 70
;! error: out of heap
(import (scheme base))

(define pile '())

(define (ping) (pong (vector pile)))
(define (pong item)
  (set! pile (cons item '()))
  (ping))

(ping)
