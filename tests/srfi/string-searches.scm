;; What SRFIs 130 and 152 add to SRFI 13, and each stage of the search for a substring.
;; only: -O0, -O2
;> ok
(import (scheme base) (scheme char) (srfi 130) (test check)
        (only (srfi 152) string-take-while string-take-while-right string-drop-while
              string-drop-while-right string-span string-break string-segment
              string=? string<? string>? string<=? string>=?
              string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?))

(check (map (lambda (related?) (list (related?) (related? "a") (related? "a" "A") (related? "a" "b" "c")))
            (list string=? string<? string>? string<=? string>=?
                  string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?))
       => '((#t #t #f #f) (#t #t #f #t) (#t #t #t #f) (#t #t #f #t) (#t #t #t #f)
            (#t #t #t #f) (#t #t #f #t) (#t #t #f #f) (#t #t #t #t) (#t #t #t #f)))
(check-error (string<? 'a) "string<?: expected a string, found a")

(define (results-of procedures . arguments)
  (map (lambda (procedure) (call-with-values (lambda () (apply procedure arguments)) list))
       procedures))

(check (map string-cursor? (list (string-cursor-start "ab") (string-cursor-end "ab") -1 #f))
       => '(#t #t #f #f))
(check (results-of (list string-cursor-next string-cursor-prev string-cursor->index
                         string-index->cursor
                         string-ref/cursor string->list/cursors string->vector/cursors
                         string-copy/cursors)
                   "abc" 2)
       => '((3) (1) (2) (2) (#\c) ((#\c)) (#(#\c)) ("c")))
(check (results-of (list string-cursor-forward string-cursor-back string-cursor-diff
                         substring/cursors) "abcd" 2 2)
       => '((4) (0) (0) ("")))
(check (results-of (list string-cursor=? string-cursor<? string-cursor>? string-cursor<=?
                         string-cursor>=?) 1 2)
       => '((#f) (#t) (#f) (#t) (#f)))
(check (string-cursor->index "a" (string-contains "a" "b")) => #f)
(check (let ((sum 0)) (string-for-each-cursor (lambda (cursor) (set! sum (+ sum cursor))) "abcd" 2)
         sum) => 5)
(check (results-of (list string-index string-index-right string-skip string-skip-right) "abc"
                   char-numeric? 1)
       => '((3) (1) (1) (3)))

(check (results-of (list string-take-while string-take-while-right string-drop-while
                         string-drop-while-right
                         string-span string-break)
                   "1a23" char-numeric?)
       => '(("1") ("23") ("a23") ("1a") ("1" "a23") ("" "1a23")))
(check (list (string-segment "abcde" 2) (string-segment "" 2)) => '(("ab" "cd" "e") ()))
(check (list (string-remove char-numeric? "a1b") (string-replicate "abc" 2 6)) => '("ab" "cabc"))
(check (map (lambda (grammar) (string-split "::a::::b::" "::" grammar)) '(infix prefix suffix))
       => '(("" "a" "" "b" "") ("a" "" "b" "") ("" "a" "" "b")))
(check (list (string-split "" ",") (string-split "abc" "") (string-split "abc" "" 'infix 1)
             (string-split "a,b,c,d" "," 'infix 1 2))
       => '(() ("a" "b" "c") ("a" "bc") ("b" "c,d")))
(check (results-of (list string-contains string-contains-right) "abc" "" 1) => '((1) (3)))

(define (places-of pattern text)
  (do ((place (- (string-length text) (string-length pattern)) (- place 1))
       (places '() (if (string-prefix? pattern text 0 (string-length pattern) place)
                       (cons place places) places)))
      ((< place 0) places)))

;; The texts are mostly of one letter, so that searches go far and compare much. Two of the letters
;; share an entry in the table of shifts.
(define seed 1)
(define (random-below! limit)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed limit))
(define (random-string! length rarity)
  (string-tabulate (lambda (index)
                     (if (= (random-below! rarity) 0) (string-ref "bá" (random-below! 2)) #\a))
                   length))

(do ((round 0 (+ round 1)))
    ((= round 300))
  (let* ((text (random-string! (random-below! 400) (+ 2 (random-below! 30))))
         (pattern (random-string! (+ 1 (random-below! 12)) 6))
         (places (places-of pattern text)))
    (check (list text pattern (string-contains text pattern) (string-contains-right text pattern))
           => (list text pattern (and (pair? places) (car places))
                    (and (pair? places) (apply max places))))))

;; A search that was not linear would compare ten thousand million characters here.
(let* ((half (make-string 50000 #\a)) (pattern (string-append half "b" half))
       (filler (make-string 200000 #\a)))
  (check (results-of (list string-contains string-contains-right)
                     (string-append filler pattern filler) pattern)
         => '((200000) (200000))))

(check-error (string-cursor-next "a" 1) "string-cursor-next: expected a cursor before the end")
(check-error (string-cursor-back "abc" 1 2) "a count from 0 to 1")
(check-error (string-split "a" #\,) "string-split: expected a string")
(check-error (string-split "" "," 'strict-infix) "a string that is not empty")
(check-error (string-segment "a" 0) "a positive length")

(checks-passed)
