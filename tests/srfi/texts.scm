;; SRFI 135.
;; only: -O0, -O2
;> ok
(import (scheme base) (scheme char) (srfi 135) (scheme text) (test check))

;; Shows a text as a list, to tell it from a string.
(define (shown result) (if (text? result) (list (textual->string result)) result))
(define (results . all) (map shown all))
(define (results-of procedures . arguments)
  (map (lambda (procedure) (shown (apply procedure arguments))) procedures))

(define abc (text #\a #\b #\c))
(define (b? char) (char=? char #\b))

(check (results-of (list text? textual? textual-null? textual-length textual->text textual-copy) "a")
       => '(#f #t #f 1 ("a") ("a")))
(check (results (text-length abc) (text-ref abc 1) (textual-ref "xy" 1) (subtext abc 1 2)
                (subtextual "xy" 0 1)
                (make-text 2 #\z) (vector->text '#(#\a #\b) 1) (list->text '(#\a #\b #\c) 1 2)
                (reverse-list->text '(#\a #\b))
                (text-tabulate (lambda (index) (if (= index 0) abc #\!)) 2))
       => '(3 #\b #\y ("b") ("x") ("zz") ("b") ("b") ("ba") ("abc!")))
(check (let* ((string (string-copy "ab")) (made (list (string->text string) (textual-append string))))
         (string-set! string 0 #\x)
         (string-set! (textual->string (car made)) 1 #\x)
         (map shown made))
       => '(("ab") ("ab")))
(check (results-of (list text-unfold text-unfold-right) null? car cdr (list abc #\d) "<"
                   (lambda (x) (text #\>)))
       => '(("<abcd>") (">dabc<")))
(check (results-of (list textual->list textual->vector textual-take textual-drop textual-take-right
                         textual-drop-right textual-pad textual-pad-right)
                   abc 1)
       => '((#\b #\c) #(#\b #\c) ("a") ("bc") ("c") ("ab") ("c") ("a")))
(check (results-of (list textual-trim textual-trim-right textual-trim-both textual-index
                         textual-index-right
                         textual-skip textual-skip-right textual-count)
                   (string->text "bacb") b?)
       => '(("acb") ("bac") ("ac") 0 3 1 2 2))
(check (results-of (list textual-every textual-any textual-filter textual-remove) b? abc 1)
       => '(#f #t ("b") ("c")))
(check (results-of (list textual=? textual<? textual>? textual<=? textual>=?
                         textual-ci=? textual-ci<? textual-ci>? textual-ci<=? textual-ci>=?)
                   "ABC" "Abc" abc)
       => '(#f #t #f #t #f #t #f #f #t #t))
(check (results-of (list textual-prefix-length textual-suffix-length textual-prefix?
                         textual-suffix?) "ab" abc)
       => '(2 0 #t #f))
(check (results-of (list textual-contains textual-contains-right) "abcabc" abc) => '(0 3))
(check (results-of (list textual-upcase textual-downcase textual-foldcase textual-titlecase)
                   "aß it's")
       => '(("ASS IT'S") ("aß it's") ("ass it's") ("Aß It's")))
(check (results-of (list textual-concatenate textual-concatenate-reverse textual-join) (list abc "d"))
       => '(("abcd") ("dabc") ("abc d")))
(check (results-of (list textual-fold textual-fold-right) cons '() abc 1) => '((#\c #\b) (#\b #\c)))
(check (results (textual-replace abc "xy" 1 2) (textual-replicate abc 2 6) (textual-map text abc "12")
                (textual-map-index number->string abc 1))
       => '(("axyc") ("cabc") ("a1b2") ("12")))
(check (map shown (textual-split abc "b")) => '(("a") ("c")))
(check (let* ((seen '()) (note! (lambda items (set! seen (cons items seen)))))
         (textual-for-each note! abc "1")
         (textual-for-each-index note! abc 2)
         seen)
       => '((2) (#\a #\1)))

(check (results-of (list textual->utf8 textual->utf16 textual->utf16be textual->utf16le) "xa😀" 1)
       => '(#u8(97 #xF0 #x9F #x98 #x80) #u8(#xFE #xFF 0 97 #xD8 #x3D #xDE 0)
            #u8(0 97 #xD8 #x3D #xDE 0)
            #u8(97 0 #x3D #xD8 0 #xDE)))
(check (results (utf8->text #u8(97 98) 1) (utf16->text #u8(0 97)) (utf16->text #u8(#xFF #xFE 97 0))
                (utf16be->text #u8(#xFE #xFF #xD8 #x3D #xDE 0)) (utf16le->text #u8(0 0 97 0) 2))
       => '(("b") ("a") ("a") ("\xFEFF;😀") ("a")))

(check-error (utf16be->text #u8(0 97 #xD8 #x3D)) "no lone surrogate as at index 2")
(check-error (utf16le->text #u8(0)) "an even number of bytes")
(check-error (textual-length 'a) "textual-length: expected a text or a string")
(check (textual->string (textual->text "ab" "no name:" 1)) => "ab")
(check-error (textual->text 'a "no name:" 1) "no name: 1")
(check-error (text-length "a") "text-length: expected")

(checks-passed)
