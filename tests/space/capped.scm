;;; An ordinary program has room for a deep stack and a large heap in 1 GiB of address space.
;; peak-memory: 256M
;; address-space: 1G
;; stress: off
;> 2000000
(import (scheme base) (scheme write))

(define (build n) (if (= n 0) (list) (cons (make-vector 5 n) (build (- n 1)))))

(write (length (build 2000000)))
(newline)
