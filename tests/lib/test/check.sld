;;; Assertions for the test programs. The first one that fails ends the program with status 1.

(define-library (test check)
  (export check check-error checks-passed)
  (import (scheme base) (scheme process-context) (scheme write))
  (begin
    (define-syntax check
      (syntax-rules (=>)
        ((_ expression => expected) (compare 'expression expression expected))))

    ;; `text` must be part of the error's message, followed by its irritants.
    (define-syntax check-error
      (syntax-rules ()
        ((_ expression text) (expect-error 'expression (lambda () expression) text))))

    (define (checks-passed)
      (write-string "ok\n"))

    (define (compare expression found expected)
      (unless (equal? found expected)
        (fail expression "gave" found expected)))

    (define (expect-error expression thunk text)
      (let ((outcome (call/cc
                      (lambda (return)
                        (with-exception-handler
                         (lambda (condition) (return (describe condition)))
                         (lambda () (call-with-values thunk list)))))))
        (cond ((not (string? outcome)) (fail expression "returned" outcome text))
              ((not (contains? outcome text)) (fail expression "raised" outcome text)))))

    (define (describe condition)
      (let ((port (open-output-string)))
        (cond ((error-object? condition)
               (display (error-object-message condition) port)
               (for-each (lambda (irritant) (write-char #\space port) (write irritant port))
                         (error-object-irritants condition)))
              (else (write condition port)))
        (get-output-string port)))

    (define (contains? text part)
      (let search ((start 0) (end (string-length part)))
        (and (<= end (string-length text))
             (or (string=? part (substring text start end))
                 (search (+ start 1) (+ end 1))))))

    (define (fail expression verb found expected)
      (let ((port (current-error-port)))
        (define (show label value)
          (write-string label port)
          (write-string ": " port)
          (write value port)
          (newline port))
        (show "check failed" expression)
        (show verb found)
        (show "expected" expected)
        (exit 1)))))
