;; The process context, time and the standard ports. `exit` unwinds, and flushes.
;; args: first λ
;; env: SCHEMEC_TEST_VALUE=a=λ
;; stdin: (a b) rest
;; status: 3
;> bytes and text
;> unwound
;! to standard error
(import (scheme base) (scheme process-context) (scheme read) (scheme time) (test check))

(check (cdr (command-line)) => '("first" "λ"))
(check (get-environment-variable "SCHEMEC_TEST_VALUE") => "a=λ")
(check (map get-environment-variable '("SCHEMEC_TEST_UNSET" "" "a\x0;")) => '(#f #f #f))
(check (assoc "SCHEMEC_TEST_VALUE" (get-environment-variables)) => '("SCHEMEC_TEST_VALUE" . "a=λ"))
(check (car (memq 'r7rs (features))) => 'r7rs)

(check (and (inexact? (current-second)) (> (current-second) 1e9)) => #t)
(check (jiffies-per-second) => 1000000)
(let ((start (current-jiffy)))
  (check (exact-integer? start) => #t)
  (let wait () (when (= (current-jiffy) start) (wait)))
  (check (< start (current-jiffy)) => #t))

(check (read) => '(a b))
(check (read-u8) => 32)
(check (read-line) => "rest")
(check (list (eof-object? (peek-char)) (char-ready?)) => '(#t #t))

(write-bytevector (string->utf8 "bytes"))
(write-string " and text\n")
(write-string "to standard error\n" (current-error-port))

(dynamic-wind (lambda () #t) (lambda () (exit 3)) (lambda () (write-string "unwound\n")))
