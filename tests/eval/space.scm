;; only: -O2
;; stress: off
;; peak-memory: 80M
;; Tail calls in evaluated code, and through `eval`, take constant space, and so does expansion.
(import (scheme base) (scheme eval) (scheme repl) (scheme write))

(define (run form) (eval form (interaction-environment)))

(run '(define (count-down n)
        (cond ((= n 0) (display "done\n"))
              ((odd? n) (let-values (((m) (- n 1))) (count-down m)))
              (else (apply count-down (list (- n 1)))))))
(run '(count-down 10000000))
;> done

(run '(define (again n)
        (if (= n 0)
            (display "done\n")
            (eval `(let* ((a ,n) (b (- a 1))) (again b)) (interaction-environment)))))
(run '(again 100000))
;> done
