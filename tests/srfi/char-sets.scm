;; SRFI 14.
;; only: -O0, -O2
;> ok
(import (scheme base) (scheme char) (srfi 14) (scheme charset) (test check))

(define (set string) (string->char-set string))
(define (members . sets) (map char-set->string sets))
(define (among set) (char-set->string (char-set-intersection set sample)))
(define sample (set "\t\n +,1Aag\x85;\xA0;¿×ǅλ٣一\x2028;\xE000;😀"))

(check (list (char-set? sample) (char-set? "a")) => '(#t #f))
(check (list (char-set=) (char-set= (set "ab") (char-set #\b #\a #\b))
             (char-set= (set "a") (set "b")))
       => '(#t #t #f))
(check (list (char-set<= (set "a") (set "ab") char-set:letter)
             (char-set<= (set "a1") char-set:letter))
       => '(#t #f))
(check (char-set-hash (set "ba") 97) => (char-set-hash (ucs-range->char-set 97 99) 97))
(check (< -1 (char-set-hash sample 3) 3) => #t)

(check (let ((letters (set "xba")))
         (do ((cursor (char-set-cursor letters) (char-set-cursor-next letters cursor))
              (chars '() (cons (char-set-ref letters cursor) chars)))
             ((end-of-char-set? cursor) chars)))
       => '(#\x #\b #\a))
(check (char-set-fold cons '() (set "cab")) => '(#\c #\b #\a))
(check (let ((count 0)) (char-set-for-each (lambda (c) (set! count (+ count 1))) (set "aab")) count)
       => 2)
(check (char-set->list (char-set-map char-upcase (set "bBa"))) => '(#\A #\B))
(check (list (char-set-size (set "aab")) (char-set-count char-numeric? (set "a12"))) => '(2 2))
(check (list (char-set-every digit-value (set "12")) (char-set-every digit-value (set "1a"))
             (char-set-any digit-value (set "!3")) (char-set-any values char-set:empty))
       => '(2 #f 3 #f))

(check (members (char-set-unfold null? car cdr '(#\b #\a))
                (char-set-unfold! null? car cdr '(#\b) (set "z"))
                (list->char-set '(#\c #\a)) (list->char-set! '(#\a) (set "z"))
                (string->char-set! "a" (set "z")) (char-set-copy (set "q"))
                (char-set-filter char-numeric? (set "a1"))
                (char-set-filter! char-numeric? (set "a1") (set "z"))
                (ucs-range->char-set 97 97) (ucs-range->char-set! 97 99 #t (set "z"))
                (->char-set #\a) (->char-set "ba") (->char-set (set "c")))
       => '("ab" "bz" "ac" "az" "az" "q" "1" "1z" "" "abz" "a" "ab" "c"))
(check (members (char-set-adjoin (set "a") #\c #\b) (char-set-adjoin! (set "a"))
                (char-set-delete (set "abc") #\b #\z) (char-set-delete! (set "a") #\a)
                (char-set-union) (char-set-union! (set "ab") (set "bd") (set "c"))
                (char-set-intersection! (set "abc") (set "bcd") (set "ac"))
                (char-set-difference (set "abc") (set "a") (set "c")) (char-set-difference! (set "a"))
                (char-set-xor (set "ab") (set "bc") (set "b")) (char-set-xor! (set "ab") (set "bc")))
       => '("abc" "a" "ac" "" "" "abcd" "c" "b" "a" "abc" "ac"))
(check (call-with-values (lambda () (char-set-diff+intersection (set "abc") (set "a") (set "cd")))
                         members)
       => '("b" "ac"))
(check (call-with-values (lambda () (char-set-diff+intersection! (set "ab") (set "a"))) members)
       => '("b" "a"))

;; Surrogates are not characters.
(check (map char-set-size (list char-set:full (char-set-intersection) (char-set-complement (set "a"))
                                (ucs-range->char-set #xD7FF #xE001)
                                (ucs-range->char-set #x10FFFF (expt 2 70))))
       => '(1112064 1112064 1112063 2 1))

(check (map among (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
                        char-set:digit char-set:letter+digit char-set:graphic char-set:printing
                        char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
                        char-set:hex-digit char-set:blank char-set:ascii))
       => '("agλ" "A" "ǅ" "Aagǅλ一" "1٣" "1Aagǅλ٣一" "+,1Aag¿×ǅλ٣一😀"
            "\t\n +,1Aag\x85;\xA0;¿×ǅλ٣\x2028;一😀" "\t\n \x85;\xA0;\x2028;" "\t\n\x85;" ",¿" "+×😀"
            "1Aa" "\t \xA0;" "\t\n +,1Aag"))

;; A combination with a standard set has the same members whether it is tested or enumerated.
(define odd-spaces
  (char-set-xor (char-set-complement! (char-set-complement char-set:whitespace)) (set " a")))
(check (map (lambda (char) (char-set-contains? odd-spaces char)) '(#\space #\a #\x3000 #\b))
       => '(#f #t #t #f))
(check (char-set-size odd-spaces) => 25)
(check (do ((code 1000 (+ code 1))
            (grown char-set:whitespace (char-set-adjoin grown (integer->char code))))
           ((= code 1100) (char-set-size grown)))
       => 125)

(check-error (char-set-union sample "a") "char-set-union: expected a character set")
(check-error (char-set 1) "char-set: expected a character")
(check-error (char-set-ref (set "a") (char-set-cursor char-set:empty)) "a cursor at a member")
(check-error (ucs-range->char-set 5 4) "an end of at least 5")

(checks-passed)
