;;; A library that only transformers use runs once, while the program is built, and not in it.
;; flags: -I lib
;! the helpers ran
;> (#(5) 1 2 (1 2))
;> (#t #t)
(import (rnrs) (macros getters) (only (srfi :1 lists) iota))
(define (wrap x) 'the-program)
(define-getter five 5)
(define first (numbered))
(define second numbered)
(write (list (get-five) first second (iota 2 1)))
(newline)

;; Leaving those libraries out does not disturb the numbering of record types.
(write (guard (problem (#t (list (assertion-violation? problem) (message-condition? problem))))
         (vector-ref (get-five) first)))
(newline)
