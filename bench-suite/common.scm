;;; Included by each benchmark, which therefore imports (scheme base), (scheme process-context),
;;; (scheme read) and (scheme write).

;; The program's one argument, or `default` without one.
(define (benchmark-size default)
  (let ((arguments (cdr (command-line))))
    (if (null? arguments)
        default
        (let ((size (string->number (car arguments))))
          (if (and (exact-integer? size) (positive? size))
              size
              (error "the size must be a positive integer:" (car arguments)))))))

;; A copy of `datum` that no compiler knows anything about, as if it came from a file.
(define (opaque datum)
  (let ((port (open-output-string)))
    (write datum port)
    (read (open-input-string (get-output-string port)))))

;; Calls `thunk` `count` times, and returns its last value.
(define (repeat count thunk)
  (do ((i 0 (+ i 1))
       (result #f (thunk)))
      ((= i count) result)))

(define (check-answer found expected)
  (unless (equal? found expected)
    (display "wrong answer: ")
    (write found)
    (newline)
    (exit 1))
  (display "ok")
  (newline))
