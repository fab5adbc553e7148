;;; The clocks of Chez Scheme and MIT Scheme, and `time`.

(define-library (schemec script timing)
  (export runtime real-time cpu-time current-milliseconds time)
  (import (schemec syntax) (schemec numbers) (schemec output) (schemec time clocks)
          (schemec format buffers) (schemec format decimals))
  (begin
    (define (runtime) (/ (cpu-microseconds) 1e6))
    (define (cpu-time) (quotient (cpu-microseconds) 1000))
    (define (real-time) (quotient (%elapsed-microseconds) 1000))
    (define (current-milliseconds) (%flonum->fixnum (%fl* (%current-second) 1e3)))

    (define (call-timed form thunk)
      (let* ((cpu (cpu-microseconds))
             (real (%elapsed-microseconds))
             (results (thunk))
             (real (- (%elapsed-microseconds) real))
             (cpu (- (cpu-microseconds) cpu))
             (buffer (make-buffer)))
        (define (add-line! microseconds clock)
          (add-string! buffer "\n    ")
          (add-scaled! buffer microseconds 6 1)
          (add-string! buffer clock))
        (add-written! buffer form)
        (add-line! cpu "s elapsed cpu time")
        (add-line! real "s elapsed real time\n")
        (write-string (buffer->string buffer))
        results))

    (define-syntax time
      (syntax-rules ()
        ((_ expression) (call-timed '(time expression) (lambda () expression)))))))
