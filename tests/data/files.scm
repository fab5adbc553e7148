;; Files.
;; stress: 9973
;> ok
(import (scheme base) (scheme file) (scheme read) (scheme write) (test check))

(define name "a file, é.txt")

(define (save-bytes bytes)
  (call-with-port (open-binary-output-file name) (lambda (port) (write-bytevector bytes port))))

(define (file-failure thunk)
  (guard (error ((file-error? error) (error-object-message error))) (thunk)))

(define (all read-one port)
  (do ((x (read-one port) (read-one port)) (items '() (cons x items)))
      ((eof-object? x) (reverse items))))

(define (all-in-file read-one)
  (call-with-input-file name (lambda (port) (all read-one port))))

(check (file-exists? name) => #f)
(check (with-output-to-file name (lambda () (write '(a "λ")) (newline) 'result)) => 'result)
(check (file-exists? name) => #t)
(check (with-input-from-file name read) => '(a "λ"))
(check (all read-u8 (open-binary-input-file name)) => '(40 97 32 34 206 187 34 41 10))

(let ((port (open-output-file name)))
  (write-string "new" port)
  (flush-output-port port)
  (check (read-line (open-input-file name)) => "new")
  (close-port port))

;; The record has an odd number of bytes, so the end of a buffer falls in each of its parts.
(define record "λ😀 \"ab\"\r\n")
(define records 20000)
(call-with-output-file name
  (lambda (port) (do ((n 0 (+ n 1))) ((= n records)) (write-string record port))))

(define (repeated . items) (apply append (make-list records items)))

(check (equal? (all-in-file read-char) (apply repeated (string->list record))) => #t)
(check (equal? (all-in-file read-line) (repeated "λ😀 \"ab\"")) => #t)
(check (equal? (all-in-file read) (repeated '|λ😀| "ab")) => #t)
(check (equal? (all-in-file (lambda (port) (read-string 9 port))) (repeated record)) => #t)

(let ((long (make-string 300000 #\λ)))
  (call-with-output-file name (lambda (port) (write long port)))
  (check (equal? (all-in-file read) (list long)) => #t)
  (check (map string-length (all-in-file read-line)) => '(300002)))

(save-bytes #u8(97 255 98 226 130 99 226))
(check (list->string (all-in-file read-char)) => "a\xFFFD;b\xFFFD;c\xFFFD;")
(check (all-in-file read-line) => '("a\xFFFD;b\xFFFD;c\xFFFD;"))

(check-error (call-with-output-file name 'oops) "expected a procedure, found oops")
(check (length (all-in-file read-char)) => 6)

(delete-file name)
(check (file-exists? name) => #f)
(check (file-failure (lambda () (open-input-file "gone"))) => "cannot open \"gone\": No such file or directory")
(check (file-failure (lambda () (delete-file "gone"))) => "cannot delete \"gone\": No such file or directory")
(check (file-failure (lambda () (open-input-file "."))) => "cannot open \".\": Is a directory")
(check-error (open-output-file "a\x0;b") "cannot open")
(check-error (open-input-file 'name) "open-input-file: expected a string")

(let ((port (open-output-file "/dev/full"))
      (message "cannot write to \"/dev/full\": No space left on device"))
  (check (file-failure (lambda () (write (make-vector 100000 0) port))) => message)
  (write-char #\a port)
  (check (file-failure (lambda () (close-port port))) => message)
  (check (output-port-open? port) => #f))

(checks-passed)
