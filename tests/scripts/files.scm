;; A script may give options for a file that it writes, and may ask for a fresh line on any port.
;; only: -O0, -O2
(define (show-file) (write (call-with-input-file "log" (lambda (port) (read-string 99 port)))) (newline))

(with-output-to-file "log" (lambda () (display "a") (fresh-line) (fresh-line)) 'append)
(call-with-output-file "log" (lambda (port) (display "λ" port) (fresh-line port)) '(append buffered))
(let ((port (open-output-file "log" #t))) (display "c" port) (close-port port))
(show-file) ;> "a\nλ\nc"
(display (guard (raised ((file-error? raised) 'refused)) (open-output-file "log" 'error)))
(fresh-line) ;> refused
(display (guard (raised (#t (error-object-message raised))) (open-output-file "log" 'sideways)))
(flush-output-port)
(printf "~&")
;> open-output-file: expected a file option such as truncate, replace, append or error, found sideways
(format #t "~&")
(with-output-to-file "log" (lambda () (display "d")) 'truncate)
(show-file) ;> "d"
(call-with-output-file "log" (lambda (port) (fresh-line port) (display "e" port)))
(show-file) ;> "e"
(write (with-output-to-string (lambda () (fresh-line) (display 1) (fresh-line))))
(newline) ;> "1\n"
