;;; The processor time that the program has used.

(define-library (schemec time clocks)
  (export cpu-microseconds cpu-resolution-microseconds)
  (import (schemec syntax) (schemec files) (schemec input) (schemec ports))
  (begin
    (define cpu-resolution-microseconds 10000)

    ;; The twelfth and thirteenth fields after the program's name count ticks of 10 ms.
    (define (cpu-microseconds)
      (let* ((line (call-with-input-file "/proc/self/stat" read-line))
             (end (%string-length line))
             (start (do ((index end (%fx- index 1)))
                        ((%eq? (%string-ref line (%fx- index 1)) #\)) index)))
             (fields (open-input-string (%substring line start end))))
        (do ((count 0 (%fx+ count 1))) ((%eq? count 11)) (read fields))
        (%* (%+ (read fields) (read fields)) cpu-resolution-microseconds)))))
