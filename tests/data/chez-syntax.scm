;; only: -O0, -O2
(import (scheme base) (scheme eval) (scheme read) (test check))

(define (parse text) (read (open-input-string text)))

(check (list (#%car '(1)) (#2%cdr '(1)) (#3%length '(1)) (parse "#2%car")) => '(1 () 1 car))
(check (list #!eof '(#!void)) => (list (eof-object) (list (if #f #f))))
(check (parse "#(#!eof #!void)") => (vector (eof-object) (if #f #f)))
(check (eval (list 'eof-object? (eof-object)) (environment '(scheme base))) => #t)
(check-error (parse "#!void") "only inside a list or vector")
(check-error (parse "#4%car") "unknown syntax")

(checks-passed) ;> ok
#!eof
The file has ended, so this ( is not read.
