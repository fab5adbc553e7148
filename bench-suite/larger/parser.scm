;;; Reads and prints a small infix language: characters, strings, symbols and string ports. Printing
;;; a tree and parsing the text must give the tree back. The size is the number of round trips.
;; args: 1

(import (scheme base) (scheme char) (scheme cxr) (scheme process-context)
        (scheme read) (scheme write))
(include "../common.scm")

;; Each operator groups to the left, and binds tighter than those with a lower number.
(define operators '((or . 1) (and . 2) (== . 3) (< . 3) (<= . 3) (+ . 4) (- . 4) (* . 5) (/ . 5)))
(define tightest 6)
(define keywords '(if else while return not and or))

;;; Tokens

;; `kind` is name, number, string, mark (a keyword or punctuation) or end.
(define-record-type token
  (make-token kind value line)
  token?
  (kind token-kind)
  (value token-value)
  (line token-line))

(define (tokenize text)
  (define (skip wanted? at)
    (if (and (< at (string-length text)) (wanted? (string-ref text at)))
        (skip wanted? (+ at 1))
        at))
  (define (name-character? c) (or (char-alphabetic? c) (char-numeric? c) (char=? c #\_)))
  (let scan ((at 0) (line 1) (tokens '()))
    (define (emit kind value end) (scan end line (cons (make-token kind value line) tokens)))
    (define (scan-string at characters)
      (case (string-ref text at)
        ((#\") (emit 'string (list->string (reverse characters)) (+ at 1)))
        ((#\\) (scan-string (+ at 2) (cons (string-ref text (+ at 1)) characters)))
        (else (scan-string (+ at 1) (cons (string-ref text at) characters)))))
    (if (= at (string-length text))
        (reverse (cons (make-token 'end #f line) tokens))
        (let ((c (string-ref text at)))
          (cond ((char=? c #\newline) (scan (+ at 1) (+ line 1) tokens))
                ((char-whitespace? c) (scan (+ at 1) line tokens))
                ((char=? c #\#)
                 (scan (skip (lambda (c) (not (char=? c #\newline))) at) line tokens))
                ((char=? c #\") (scan-string (+ at 1) '()))
                ((char-numeric? c)
                 (let ((end (skip char-numeric? at)))
                   (emit 'number (string->number (substring text at end)) end)))
                ((name-character? c)
                 (let* ((end (skip name-character? at))
                        (name (string->symbol (substring text at end))))
                   (emit (if (memq name keywords) 'mark 'name) name end)))
                ((memv c '(#\= #\< #\+ #\- #\* #\/))
                 (let ((end (skip (lambda (c) (char=? c #\=)) (+ at 1))))
                   (emit 'mark (string->symbol (substring text at end)) end)))
                (else (emit 'mark c (+ at 1))))))))

;;; Parsing

(define (parse text)
  (define tokens (tokenize text))
  (define (advance!)
    (let ((token (car tokens)))
      (set! tokens (cdr tokens))
      (token-value token)))
  (define (next-mark)
    (and (eq? (token-kind (car tokens)) 'mark) (token-value (car tokens))))
  (define (accept! mark) (and (eqv? (next-mark) mark) (advance!)))
  (define (complain wanted) (error "syntax error:" wanted (token-line (car tokens))))
  (define (expect! mark) (or (accept! mark) (complain mark)))
  (define (followed-by mark tree) (expect! mark) tree)

  (define (arguments)
    (let ((first (expression 0)))
      (if (accept! #\,) (cons first (arguments)) (followed-by #\) (list first)))))

  (define (primary)
    (cond ((accept! #\() (followed-by #\) (expression 0)))
          ((accept! 'not) (list 'not (primary)))
          (else (case (token-kind (car tokens))
                  ((number string) (advance!))
                  ((name) (let ((name (advance!)))
                            (if (accept! #\() `(call ,name ,@(arguments)) name)))
                  (else (complain 'expression))))))

  (define (expression outer-binding)
    (let extend ((left (primary)))
      (let ((operator (assv (next-mark) operators)))
        (if (and operator (> (cdr operator) outer-binding))
            (begin (advance!)
                   (extend (list (car operator) left (expression (cdr operator)))))
            left))))

  (define (block)
    (expect! #\{)
    (let more ((statements '()))
      (if (accept! #\}) (reverse statements) (more (cons (statement) statements)))))

  (define (statement)
    (cond ((accept! 'if)
           (let* ((test (expression 0)) (consequent (block)))
             (expect! 'else)
             (list 'if test consequent (block))))
          ((accept! 'while) (let ((test (expression 0))) (list 'while test (block))))
          ((accept! 'return) (followed-by #\; (list 'return (expression 0))))
          ((eq? (token-kind (car tokens)) 'name)
           (let ((name (advance!)))
             (expect! '=)
             (followed-by #\; (list 'assign name (expression 0)))))
          (else (complain 'statement))))

  (let ((tree (block)))
    (if (eq? (token-kind (car tokens)) 'end) tree (complain 'end))))

;;; Printing

(define (unparse statements)
  (define port (open-output-string))
  (define (put . pieces) (for-each (lambda (piece) (display piece port)) pieces))
  (define (new-line depth) (put #\newline (make-string (* 2 depth) #\space)))

  (define (put-quoted text)
    (write-char #\" port)
    (string-for-each (lambda (c)
                       (when (memv c '(#\" #\\)) (write-char #\\ port))
                       (write-char c port))
                     text)
    (write-char #\" port))

  (define (put-expression tree outer-binding)
    (cond ((string? tree) (put-quoted tree))
          ((not (pair? tree)) (put tree))
          ((eq? (car tree) 'not) (put "not ") (put-expression (cadr tree) tightest))
          ((eq? (car tree) 'call)
           (put (cadr tree) "(")
           (put-expression (caddr tree) 0)
           (for-each (lambda (argument) (put ", ") (put-expression argument 0)) (cdddr tree))
           (put ")"))
          (else (let ((binding (cdr (assq (car tree) operators))))
                  (when (<= binding outer-binding) (put "("))
                  (put-expression (cadr tree) (- binding 1))
                  (put " " (car tree) " ")
                  (put-expression (caddr tree) binding)
                  (when (<= binding outer-binding) (put ")"))))))

  (define (put-statement tree depth)
    (new-line depth)
    (case (car tree)
      ((assign) (put (cadr tree) " = ") (put-expression (caddr tree) 0) (put ";"))
      ((return) (put "return ") (put-expression (cadr tree) 0) (put "; # at depth " depth))
      (else (put (car tree) " ")
            (put-expression (cadr tree) 0)
            (put-block (caddr tree) depth)
            (when (eq? (car tree) 'if) (put " else") (put-block (cadddr tree) depth)))))

  (define (put-block statements depth)
    (put " {")
    (for-each (lambda (statement) (put-statement statement (+ depth 1))) statements)
    (new-line depth)
    (put "}"))

  (put-block statements 0)
  (get-output-string port))

;;; Random programs

(define seed 1)

(define (random-below! bound)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed bound))

(define (pick! items) (list-ref items (random-below! (length items))))
(define (random-name!) (pick! '(x y total index row_count buffer2 maximum_width)))

(define (several! count make!)
  (do ((count count (- count 1)) (items '() (cons (make!) items))) ((zero? count) items)))

(define (random-expression! depth)
  (let ((operands! (lambda (count) (several! count (lambda () (random-expression! (- depth 1)))))))
    (case (random-below! (if (zero? depth) 4 12))
      ((0 1) (random-name!))
      ((2) (random-below! 100000))
      ((3) (pick! '("" "plain text" "a \"quoted\" word" "back\\slash # no comment")))
      ((4) (cons 'not (operands! 1)))
      ((5) (let ((name (random-name!))) `(call ,name ,@(operands! (+ 1 (random-below! 3))))))
      (else (let ((operator (car (pick! operators)))) (cons operator (operands! 2)))))))

(define (random-statement! depth)
  (define (block!) (several! 3 (lambda () (random-statement! (- depth 1)))))
  (let ((value (random-expression! 4)))
    (case (random-below! (if (zero? depth) 4 6))
      ((0) (list 'return value))
      ((4) `(while ,value ,(block!)))
      ((5) `(if ,value ,@(several! 2 block!)))
      (else (list 'assign (random-name!) value)))))

(let ((tree (opaque (several! 60 (lambda () (random-statement! 3))))))
  (check-answer (repeat (benchmark-size 200) (lambda () (parse (unparse tree)))) tree)) ;> ok
