;; SRFI 180.
;; only: -O0, -O2
;> ok
(import (scheme base) (srfi 180) (test check))

(define (parse text) (json-read (open-input-string text)))
(define (characters text) (let ((port (open-input-string text))) (lambda () (read-char port))))
(define (reason thunk) (guard (failure ((json-error? failure) (json-error-reason failure))) (thunk)))
(define (refusal text) (reason (lambda () (parse text))))

(define (drain generator)
  (let ((item (reason generator)))
    (if (eof-object? item) '() (cons item (drain generator)))))

(define (output write!)
  (let ((port (open-output-string)))
    (let ((outcome (reason (lambda () (write! port) #f))))
      (if outcome (list (get-output-string port) outcome) (get-output-string port)))))

(define (unparse value) (output (lambda (port) (json-write value port))))
(define (accumulate . events) (output (lambda (port) (for-each (json-accumulator port) events))))

(check (parse "\xFEFF; {\"a\": [1, -2.5e1, true, false, null], \"\": {}, \"b\": []} x")
       => '((a . #(1 -25. #t #f null)) (|| . ()) (b . #())))
(check (map parse '("-0" "-0.0" "1E2" "123456789012345678901234567890" "\"\\u00e9\\uD834\\udd1e\\/\\n\""))
       => '(0 -0. 100. 123456789012345678901234567890 "é\x1D11E;/\n"))
(check (list (eof-object? (parse " ")) (json-null? (parse "null")) (json-null? '())) => '(#t #t #f))
(check (map refusal '("7x" "-1.5\x0;"))
       => '("expected the end of a number on line 1, but found #\\x"
            "expected the end of a number on line 1, but found #\\null"))
(check (let ((port (open-input-string "12[3]"))) (let ((n (json-read port))) (list n (json-read port))))
       => '(12 #(3)))
(check (map refusal '("[1,\n]" "{\"a\" 1}" "{1:2}" "[1}" "[" "01" "1." "1e999" "nul" "\"\t\"" "\"\\ud800\""))
       => '("expected a value on line 2, but found #\\]"
            "expected a colon on line 1, but found #\\1"
            "expected a string as a key on line 1, but found #\\1"
            "expected a comma or ] on line 1, but found #\\}"
            "expected a value on line 1, but found the end of the text"
            "a number has a leading zero on line 1"
            "expected a digit on line 1, but found the end of the text"
            "a number is too large on line 1"
            "expected null on line 1, but found the end of the text"
            "expected the rest of a string on line 1, but found #\\tab"
            "a surrogate lacks its other half on line 1"))
(check (guard (failure (else (json-error? failure))) (error "invalid JSON:" "mine")) => #f)
(check (parameterize ((json-nesting-depth-limit 2)) (map refusal '("[[],[]]" "[[[]]]")))
       => '(#(#() #()) "the nesting exceeds the limit of depth on line 1"))
(check (parameterize ((json-number-of-character-limit 3)) (map refusal '("[1]" "[12]")))
       => '(#(1) "the text exceeds the limit of characters on line 1"))

(check (drain (json-generator (characters "[1, {\"k\": null}] 2")))
       => '(array-start 1 object-start "k" null object-end array-end))
(check (json-fold cons (lambda (seed) '(array)) reverse (lambda (seed) '(object)) reverse '(top)
                  (characters "[1, {\"k\": []}]"))
       => '((array 1 (object "k" (array))) top))
(check (drain (json-lines-read (characters "1\n[2 3]\n\n{}\n")))
       => '(1 "expected a comma or ] on line 2, but found #\\3" ()))
(check (drain (json-sequence-read (open-input-string "\x1E;12\x1E;34\n"))) => '(34))
(check (drain (json-sequence-read (open-input-string "\x1E;[1\n\x1E;false\n\x1E;[")))
       => '(#f))

(check (unparse '((a . #(1 -2.5 #t null "\"\\\n\x1;é")) (b . ()) (c . #())))
       => "{\"a\":[1,-2.5,true,null,\"\\\"\\\\\\n\\u0001é\"],\"b\":{},\"c\":[]}")
(check (map (lambda (x) (parse (unparse x))) '(1e21 1e-300 -0.)) => '(1e21 1e-300 -0.))
(check (map unparse '(#(1 1/2) #(+nan.0) (("a" . 1)) ((a . 1) . 2)))
       => '(("" "1/2 has no form in JSON") ("" "+nan.0 has no form in JSON")
            ("" "(\"a\" . 1) is not a pair of a symbol and a value")
            ("" "((a . 1) . 2) has no form in JSON")))
(check (let ((parts '())) (json-write #(1) (lambda (part) (set! parts (cons part parts)))) parts)
       => '("[1]"))
(check (accumulate 'object-start "a" 'array-start 1 #f 'array-end "b" "c" 'object-end (eof-object))
       => "{\"a\":[1,false],\"b\":\"c\"}")
(check (list (accumulate 'array-start 'object-end) (accumulate 'object-start 1)
             (accumulate 'object-start "a" 'object-end) (accumulate 1 2))
       => '(("[" "object-end is out of place") ("{" "1 is out of place")
            ("{\"a\"" "object-end is out of place") ("1" "2 is out of place")))
(checks-passed)
