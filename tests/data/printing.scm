;; write, its variants, display and read.
;> ok
(import (scheme base) (scheme read) (scheme write) (test check))

(define (datum text) (read (open-input-string text)))

(define (text-of print x)
  (let ((port (open-output-string)))
    (print x port)
    (get-output-string port)))

;; Each is written as it was read.
(for-each (lambda (text) (check (text-of write (datum text)) => text))
          '("()" "#t" "#f" "-12" "1.5" "1/2" "1+2i" "123456789012345678901234567890"
            "(1 (2 . 3) #() #(a (b)) . #(c))" "(quote a)" "#u8()" "#u8(0 255)"
            "#\\a" "#\\(" "#\\λ" "#\\space" "#\\newline" "#\\null" "#\\delete" "#\\x1" "#\\xa0"
            "\"a|\\\"\\\\\\n\\t\\r\\a\\b\\x0;λ\""
            "a" "A" "+" "-" "..." "->x" "+a" "a.b" "||" "|.|" "|a b|" "|a\\|b|" "|(|" "|#a|" "|a;|" "|\"|"
            "|1|" "|-1.5|" "|.5|" "|+i|" "|+inf.0|" "|-NaN.0|" "|λ|" "|\\n|"
            "#0=(a . #0#)" "(a . #0=(b c . #0#))" "#0=(#0#)" "#0=#(1 #0#)"
            "(#0=(a . #0#) #1=(b #1#) #0#)"))

(check (text-of display '("a b" #\c |d e| (1.5 . #("f")))) => "(a b c d e (1.5 . #(f)))")
(check (text-of display "aλ") => "aλ")
(check (text-of display (datum "#0=(\"a\" . #0#)")) => "#0=(a . #0#)")

(define shared (datum "(#0=(a) #0# #1=#(b) . #1#)"))
(check (text-of write shared) => "((a) (a) #(b) . #(b))")
(check (text-of write-simple shared) => "((a) (a) #(b) . #(b))")
(check (text-of write-shared shared) => "(#0=(a) #0# #1=#(b) . #1#)")
(check (text-of write-shared (datum "((x . #0=(y)) #0#)")) => "((x . #0=(y)) #0#)")

(define-record-type <node> (make-node label next) node? (label node-label) (next node-next set-next!))
(define (named) #t)
(define loop (make-node "a" #f))
(set-next! loop (list loop))

(check (text-of write (make-node 1 '(2))) => "#<node 1 (2)>")
(check (text-of write loop) => "#0=#<node \"a\" (#0#)>")
(check (text-of write (list <node> named (eof-object) (if #f #f)))
       => "(#<record-type node> #<procedure named> #<eof> #<unspecified>)")
(check (text-of write (list (current-output-port) (open-input-bytevector #u8())))
       => "(#<textual output port: standard output> #<binary input port>)")

(define (all-data text)
  (let ((port (open-input-string text)))
    (do ((x (read port) (read port)) (data '() (cons x data))) ((eof-object? x) (reverse data)))))

(check (all-data "1 ; two\n #;3 #|4|# (5)six #f") => '(1 (5) six #f))
(check (all-data "\"a\r\nb\" \"a\rb\r\r\n\" |a\r\nb| \"a\\ \r\n b\\\r c\\r\r\n\"")
       => '("a\nb" "a\nb\n\n" |a\nb| "abc\r\n"))
(check (all-data "#!fold-case \x131; \x1E9E; \x13A0; \xAB70; \x3C2; #\\\x17F;PACE #\\A")
       => '(|\x131;| ss |\x13A0;| |\x13A0;| |\x3C3;| #\space #\A))
(check (all-data "(#0=a #;#0=b #0#)") => '((a a)))
(check-error (datum "#;#0=a #0#") "refers to no labelled datum")
(check-error (datum "(#;(#0=a) #0#)") "refers to no labelled datum")
(check (all-data "A #!fold-case B C #!no-fold-case D") => '(A b c D))
(check (all-data "'a `(,b ,@c)") => '((quote a) (quasiquote ((unquote b) (unquote-splicing c)))))
(check (let* ((port (open-input-string "(a) b")) (first (read port))) (read-line port)) => " b")

(for-each (lambda (text) (check (guard (error (#t (read-error? error))) (datum text)) => #t))
          '("(1" ")" "\"a" "#\\unknown" "(1 . 2 3)" "#u8(256)" "#0#" "'" "#|"))
(check-error (datum "(1") "this parenthesis is never closed")

;; A port can be written to itself.
(check (let ((port (open-output-string)))
         (write (list port) port)
         (get-output-string port))
       => "(#<textual output port>)")

(checks-passed)
