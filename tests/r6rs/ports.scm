;; only: -O0, -O2
;; stdin: first line
;; stdin: rest
(import (except (scheme base) binary-port?) (rnrs io ports) (rnrs files) (rnrs enums) (test check)
        (prefix (rnrs io simple) simple:) (scheme read) (scheme write))

(define (raised thunk) (guard (condition (#t condition)) (thunk) 'nothing))
(define (values->list thunk) (call-with-values thunk list))

;;; Transcoders

(define (coder codec style) (make-transcoder codec style (error-handling-mode raise)))
(define (parts transcoder)
  (list (transcoder-codec transcoder) (transcoder-eol-style transcoder)
        (transcoder-error-handling-mode transcoder)))

(check (parts (native-transcoder)) => (list (utf-8-codec) (native-eol-style) 'replace))
(check (string->bytevector "é\n" (coder (latin-1-codec) (eol-style crnel))) => #vu8(233 13 133))
(check (string->bytevector "\x1F600;" (make-transcoder (utf-16-codec))) => #vu8(254 255 216 61 222 0))
(check (bytevector->string #vu8(255 254 97 0 13 0 10 0 40 32) (coder (utf-16-codec) 'lf)) => "a\n\n")
(check (bytevector->string #vu8(254 255) (make-transcoder (utf-16-codec))) => "")
(check (map (lambda (mode)
              (list (bytevector->string #vu8(97 255 98 206) (make-transcoder (utf-8-codec) 'lf mode))
                    (string->bytevector "aλb" (make-transcoder (latin-1-codec) 'lf mode))))
            '(replace ignore))
       => '(("a\xFFFD;b\xFFFD;" #vu8(97 63 98)) ("ab" #vu8(97 98))))
(check-error (make-transcoder (utf-8-codec) 'dos) "expected an end-of-line style, found dos")

(let* ((binary (open-bytevector-input-port #vu8(97 255 98)))
       (port (transcoded-port binary (coder (utf-8-codec) 'none)))
       (first (get-char port))
       (condition (raised (lambda () (get-char port)))))
  (check (list first (i/o-decoding-error? condition) (eq? (i/o-error-port condition) port) (read-char port))
         => '(#\a #t #t #\b))
  (check (map parts (list (port-transcoder port) (port-transcoder (current-input-port))))
         => (list (list (utf-8-codec) 'none 'raise) (parts (native-transcoder))))
  (check (list (port-transcoder binary) (input-port-open? binary) (binary-port? binary)) => '(#f #f #t)))

(let-values (((port extract) (open-bytevector-output-port (coder (latin-1-codec) 'none))))
  (let ((condition (raised (lambda () (write '(a "λ") port)))))
    (check (list (i/o-encoding-error? condition) (i/o-encoding-error-char condition)) => '(#t #\λ))
    (check (list (extract) (extract)) => (list (string->utf8 "(a \"") #vu8()))))

;;; Memory

(let ((port (open-bytevector-input-port #vu8(1 2 3 4 5 6))) (bytes (bytevector 0 0 0)))
  (check (list (lookahead-u8 port) (get-u8 port) (get-bytevector-n! port bytes 1 2) (port-position port))
         => '(1 1 2 3))
  (check (list bytes (get-bytevector-n port 1) (get-bytevector-some port) (port-eof? port))
         => '(#vu8(0 2 3) #vu8(4) #vu8(5 6) #t))
  (set-port-position! port 5)
  (check (list (get-bytevector-all port) (eof-object? (get-bytevector-all port))) => '(#vu8(6) #t))
  (check (i/o-error-position (raised (lambda () (set-port-position! port 7)))) => 7))

(let ((port (open-string-input-port "λé\r\n(a . #vu8(1)) xyz")) (string (make-string 4 #\-)))
  (check (list (lookahead-char port) (get-line port) (port-position port) (get-datum port))
         => '(#\λ "λé\r" 4 (a . #vu8(1))))
  (check (list (get-string-n port 2) (get-string-n! port string 1 3)) => '(" x" 2))
  (set-port-position! port 1)
  (check (list string (get-char port) (string-length (get-string-all port))) => '("-yz-" #\é 19)))

(let-values (((port extract) (open-string-output-port)))
  (put-string port "-aλcdé-" 1 5)
  (set-port-position! port 1)
  (put-char port #\b)
  (check (list (port-position port) (get-output-string port)) => '(2 "abcdé"))
  (set-port-position! port 4)
  (put-string port "ef")
  (check (list (extract) (port-position port)) => '("abcdef" 0)))

(check (call-with-bytevector-output-port
        (lambda (port) (put-bytevector port #vu8(9 1 2 3) 1) (set-port-position! port 0) (put-u8 port 7)))
       => #vu8(7 2 3))
(check (call-with-string-output-port
        (lambda (port)
          (put-datum port (list #vu8(1) #\x0 #\x1B (map string->symbol '("1+" "a b" "->λ" "..." ".a"))))
          (simple:display '("a" #vu8()) port)
          (write #vu8() port)))
       => "(#vu8(1) #\\nul #\\esc (\\x31;+ a\\x20;b ->λ ... \\x2E;a))(a #vu8())#u8()")

;;; Files

(check (enum-set->list (file-options no-truncate no-create)) => '(no-create no-truncate))
(check (map buffer-mode? (list (buffer-mode line) 'word)) => '(#t #f))
(define (contents) (call-with-port (open-file-input-port "file") get-bytevector-all))

(let ((condition (raised (lambda () (open-file-output-port "file" (file-options no-create))))))
  (check (list (i/o-file-does-not-exist-error? condition) (i/o-error-filename condition) (file-error? condition))
         => '(#t "file" #t)))

(let ((port (open-file-output-port "file" (file-options) 'line (coder (utf-8-codec) 'crlf))))
  (put-string port "aλ")
  (check (list (output-port-buffer-mode port) (port-position port) (contents)) => (list 'line 3 (eof-object)))
  (put-string port "\nbc")
  (check (contents) => #vu8(97 206 187 13 10 98 99))
  (close-port port))

(check (map (lambda (open) (i/o-file-already-exists-error? (raised (lambda () (open "file")))))
            (list open-file-output-port simple:open-output-file))
       => '(#t #t))

(let ((port (open-file-input/output-port "file" (file-options no-fail no-truncate) 'block
                                         (coder (utf-8-codec) 'crlf))))
  (check (list (input-port? port) (output-port? port) (textual-port? port) (port? port)) => '(#t #t #t #t))
  (check (list (read-line port) (peek-char port) (port-position port)) => '("aλ" #\b 5))
  (write-char #\B port)
  (check (read-char port) => #\c)
  (set-port-position! port 1)
  (check (get-string-all port) => "λ\nBc")
  (display 1 port)
  (close-port port)
  (check-error (read-char port) "expected an open textual input port, found #<closed textual input/output port>")
  (check (contents) => #vu8(97 206 187 13 10 66 99 49)))

(delete-file "file")
(simple:with-output-to-file "file" (lambda () (simple:write #vu8(1)) (simple:newline)))
(check (list (file-exists? "file") (simple:call-with-input-file "file" get-line)) => '(#t "#vu8(1)"))
(delete-file "file")
(check (values->list (lambda () (simple:call-with-output-file "file" (lambda (port) (values 1 2))))) => '(1 2))

;;; Custom ports

;; The port gives one element at a time, and its position is the text that is left.
(define (trickle text)
  (make-custom-textual-input-port
   "trickle"
   (lambda (buffer start count)
     (cond ((string=? text "") 0)
           (else (string-set! buffer start (string-ref text 0)) (set! text (string-copy text 1)) 1)))
   (lambda () text) (lambda (position) (set! text position)) #f))

(let ((port (trickle "(λ \"b\" #f) #f one\r\ntwo")))
  (check (list (read port) (read port) (port-position port)) => '((λ "b" #f) #f " one\r\ntwo"))
  (check (list (read-line port) (read-string 9 port) (read port)) => (list " one" "two" (eof-object)))
  (set-port-position! port "7 )")
  (check (parameterize ((current-input-port port)) (read)) => 7)
  (check (read-error? (raised (lambda () (read port)))) => #t))

(let* ((position 0)
       (closings 0)
       (port (make-custom-binary-input-port
              "counter"
              (lambda (bytes start count)
                (do ((index 0 (+ index 1))) ((or (= index 3) (= position 10)) index)
                  (bytevector-u8-set! bytes (+ start index) (+ 48 position))
                  (set! position (+ position 1))))
              (lambda () position) (lambda (new) (set! position new)) (lambda () (set! closings (+ closings 1))))))
  (check (list (read-bytevector 4 port) (peek-u8 port) (port-position port)) => '(#vu8(48 49 50 51) 52 4))
  (set-port-position! port 6)
  (let ((text (transcoded-port port (coder (latin-1-codec) 'none))))
    (check (list (read-char text) (port-position text) (read text)) => '(#\6 7 789))
    (for-each close-port (list port text text))
    (check closings => 1)))

(let* ((sink (open-output-string))
       (port (make-custom-textual-output-port
              "slow" (lambda (text start count) (write-char (string-ref text start) sink) 1) #f #f #f)))
  (parameterize ((current-output-port port)) (write '("λ" 1)) (newline) (flush-output-port))
  (check (get-output-string sink) => "(\"λ\" 1)\n")
  (check (list (port-has-port-position? port) (port-has-set-port-position!? port)) => '(#f #f))
  (check-error (port-position port) "a port that has a position")
  (check-error (put-u8 port 1) "an open binary output port"))

(define (echo make-port empty append copy copy! length)
  (let ((pending empty))
    (make-port "echo"
               (lambda (buffer start count)
                 (let ((all pending)) (set! pending empty) (copy! buffer start all) (length all)))
               (lambda (buffer start count) (set! pending (append pending (copy buffer start))) count)
               #f #f #f)))

(for-each (lambda (port) (display '(λ) port) (check (read-string 3 port) => "(λ)"))
          (list (echo make-custom-textual-input/output-port "" string-append string-copy string-copy! string-length)
                (transcoded-port (echo make-custom-binary-input/output-port #vu8() bytevector-append
                                       bytevector-copy bytevector-copy! bytevector-length)
                                 (make-transcoder (utf-16-codec)))))

(check-error (put-u8 (make-custom-binary-output-port "stuck" (lambda arguments 0) #f #f #f) 1)
             "a count of at least 1")
(check-error (get-u8 (make-custom-binary-input-port "greedy" (lambda (bytes start count) (+ count 1)) #f #f #f))
             "a count of at most")

;;; The standard streams, whose ports share their buffers

(check (read-line) => "first line")
(check (call-with-port (standard-input-port) get-u8) => 114)
(check (read-line) => "est")
(display "a")
(call-with-port (standard-output-port) (lambda (port) (put-u8 port 98)))
(put-string (transcoded-port (standard-output-port) (coder (latin-1-codec) 'none)) "c\n") ;> abc
(put-bytevector (standard-error-port) (string->utf8 "on standard error")) ;! on standard error

(checks-passed) ;> ok
