;; SRFI 115. Most patterns are tried with both the automata and the backtracker.
;; only: -O0, -O2
;; stress: 9973
;> ok
(import (scheme base) (srfi 14) (srfi 115) (scheme regex) (test check))

(define (listed match) (and match (regexp-match->list match)))

;; An empty look-ahead changes no match, but only the backtracker knows it.
(define (check-with find cases)
  (for-each (lambda (case)
              (let ((sre (car case)) (string (cadr case))
                    (expected (and (pair? (cddr case)) (cddr case))))
                (check (list sre string (listed (find sre string))
                             (listed (find `(: ,sre (look-ahead)) string)))
                       => (list sre string expected expected))))
            cases))

;; A case is a pattern and a string, and then the submatches if it matches.
(check-with
 regexp-search
 `(("b" "abc" "b") ("" "a" "") ((or) "a") ((: "a" (? "b") "c") "abac" "ac")
   ((: ($ (* "a")) ($ (+ ("ab")))) "caaba" "aaba" "aa" "ba")
   ((or ($ "a") ($ "b")) "b" "b" #f "b")
   ((or "a" "ab" "bcd") "abcd" "ab")
   ((or "bc" "abcd") "abcd" "abcd")
   ((or "a" (: "ab" (?? "c"))) "abc" "a")
   ((: "<" ($ (*? any)) ">") "<a><b>" "<a>" "a")
   ((**? 2 3 "a") "aaa" "aa") ((** 2 3 "a") "abaaaa" "aaa") ((= 2 "ab") "ababab" "abab")
   ((>= 2 ($ num)) "1 234" "234" "4") ((* ($ (* "a"))) "b" "" "")
   ((: (w/nocapture ($ "a")) ($ "b")) "ab" "ab" "b")
   ((: bos "b") "ab") ((: any eos) "ab" "b") ((: bol "b" eol) "ab\r\nb\rc" "b") ((: "\r" eol) "\r\n")
   ((: bow any any) "- λ_x" "λ_") ((: any eow) "ab c" "b") ((: nwb alpha) "a bc" "c")
   ((w/ascii bow any) "λa" "a") ((word "a" any) "abc ad" "ad") ((word+ num) "a1 22" "22")
   ((+ (- alpha ("aeiou"))) "aλbe" "λb") ((+ (& lower (~ (/ "af")))) "aBxy" "xy")
   ((+ ,(char-set #\x #\y)) "axy" "xy") ((+ (or punct symbol)) "a¿+b" "¿+") ((+ nonl) "\nab\r" "ab")
   ((w/ascii (+ (~ "a"))) "λba" "b") ((: cntrl xdigit graph print) "\tf! " "\tf! ")
   ((w/nocase "σk" (w/case "a")) "ΣKA ς\x212A;a" "ς\x212A;a") ((w/nocase (~ ("aB"))) "AbC" "C")
   ((w/nocase upper) "一a" "a") ((w/ascii (w/nocase "λ")) "Λ")
   ((: ($ any) (look-ahead ($ "c"))) "abc" "b" "b" "c") ((: alpha (neg-look-ahead num)) "a1b" "b")
   ((: (look-behind ($ (+ num))) alpha) "a12b" "b" "12") ((: (neg-look-behind "a") num) "a1b2" "2")
   ((: any (look-ahead (* any) (look-behind "z"))) "abz" "a")
   ((: ($ (+ alpha)) " " (backref 1)) "an and" "an an" "an")
   ((w/nocase (-> c any) (* (* "x")) (backref c)) "abxB" "bxB" "b")))

(check-with regexp-matches
            '(((or "a" "ab") "ab" "ab") ((: ($ (*? "a")) (? "a")) "aa" "aa" "a") ("a" "ab")))

(check (list (regexp-matches? "b" "abc" 1 2) (regexp-matches? "b" "abc")) => '(#t #f))
(check (listed (regexp-search '(: bos bow "b" eos) "abc" 1 2)) => '("b"))
(check (let* ((digit 'num) (match (regexp-search (rx (or (-> x "a") (-> x ,digit)) ($ "!")) "-1!")))
         (list (regexp-match? match) (regexp-match-count match) (regexp-match-submatch match 'x)
               (regexp-match-submatch-start match 3) (regexp-match-submatch-end match 'x)
               (regexp-match-submatch-start match 1)))
       => '(#t 3 "1" 2 2 #f))

(check (regexp-extract 'grapheme "a\x301;\r\n\x1112;\x1161;\x11AB;🇫🇷🇩🇪👩\x200D;💻")
       => '("a\x301;" "\r\n" "\x1112;\x1161;\x11AB;" "🇫🇷" "🇩🇪" "👩\x200D;💻"))
(check (regexp-search '(: "a" eog) "a\x301;") => #f)
(check (map (lambda (divide) (divide '(* num) "1ab22"))
            (list regexp-extract regexp-split regexp-partition))
       => '(("1" "22") ("" "ab" "") ("" "1" "ab" "22")))
(check (regexp-fold 'word (lambda (index match string seen) (cons index seen)) '() "-a bc d"
                    (lambda (index match string seen) (cons index seen)) 1 6)
       => '(5 2 1))
(check (list (regexp-replace 'num "a1b2" "-") (regexp-replace 'num "a1b2" 'pre 1 #f 1)
             (regexp-replace '($ num) "a1b" '(post 1 1)) (regexp-replace "z" "ab" "" 1)
             (regexp-replace-all 'num "a1b2" (lambda (match) (list "<" 0 ">")))
             (regexp-replace-all '(* num) "a1b" "-") (regexp-replace-all '(: bos any) "ab" "-"))
       => '("a-b2" "1b1b" "ab11b" "b" "a<1>b<2>" "-a-b-" "-b"))

(check (list (regexp? (regexp "a")) (regexp? "a") (regexp->sre (regexp '(* "a"))))
       => '(#t #f (* "a")))
(check (char-set->sre (string->char-set "abcx")) => '(char-range "acxx"))
(check (let ((sre (list '+ (string #\a))))
         (regexp sre)
         (string-set! (cadr sre) 0 #\b)
         (regexp-matches? sre "bb"))
       => #t)
(check (map valid-sre? '((* "a") 1 (** 2 1 "a") (/ "a") (~ "ab") (backref 1) (-> "a") (: . "a")
                         (= 2000 (= 2000 "a")) #0=(: "a" . #0#)))
       => '(#t #f #f #f #f #f #f #f #f #f))

;; Plain backtracking would not finish these.
(let ((string (make-string 200 #\a)))
  (check-with regexp-search
              `(((: (* (* "a")) "b") ,string)
                ((or (: (+ (or "a" "aa")) "b") ($ (* any))) ,string ,string ,string)
                ((: (= 200 (? "a")) (= 200 "a")) ,string ,string))))

;; This pattern has more states than an automaton keeps at once.
(let ((text (make-string 6000 #\b)))
  (do ((index 0 (+ index 1))
       (seed 1 (modulo (* seed 48271) 2147483647)))
      ((= index 6000))
    (when (odd? seed) (string-set! text index #\a)))
  (string-copy! text 5983 "abbbbbbbbbbbbbbbc")
  (check (regexp-match-submatch-start (regexp-search '(: "a" (= 15 any) "c") text) 0) => 5983))

(check-error (regexp '(: "a" (many "b"))) "this is not a regular expression: (many \"b\")")
(check (regexp-match->list (regexp-search '(: "a" ($ epsilon)) "ab")) => '("a" ""))
(check (regexp-match-submatch (regexp-search "a" "a") 1) => #f)
(check-error (regexp-match-submatch (regexp-search "a" "a") 'b) "the number or the name of a submatch")
(check-error (regexp-search "a" "a" 2) "regexp-search: expected a start from 0 to 1")

(checks-passed)
