;;; The transformers that work on plain lists, and how they mix with the others.
;> ok
(import (scheme base) (scheme cxr) (schemec macros) (test check))

(define-macro (define-partial name operator first)
  `(define-macro (,name . rest) `(,',operator ,',first ,@rest)))
(define-macro swapped (lambda (operator a b) (list operator b a)))
(define-macro (with-it value . body) `(let ((it ,value)) ,@body))
(define-partial from-hundred - 100)
(check (list (from-hundred 1 2) (swapped cons 1 (swapped - 2 10))) => '(97 (8 . 1)))
(check (with-it 3 (with-it (* it 2) (list it it))) => '(6 6))
(check (let ((swapped list)) (swapped 'a 'b 'c)) => '(a b c))

;; Two identifiers of one name stay apart on their way through `define-macro`, and are symbols in it.
(define-macro (both a b) `(list ,a ,b ,(and (symbol? a) (symbol? b))))
(define-syntax beside-own (syntax-rules () ((_ theirs) (let ((x 'own)) (both x theirs)))))
(check (let ((x 'theirs)) (beside-own x)) => '(own theirs #t))

(define-macro (count-else . names) (length (filter-else names)))
(define (filter-else names) (if (and (pair? names) (eq? (car names) 'else)) (cons 1 (filter-else (cdr names))) '()))
(define-syntax beside-else (syntax-rules () ((_ theirs) (count-else else theirs))))
(check (beside-else else) => 2)

(define-macro (reversed . forms)
  (let ((last (cdr forms)))
    (set-cdr! forms '())
    (set-cdr! last forms)
    (cons 'list last)))
(check (reversed 1 2) => '(2 1))

(define-macro (once value)
  (let ((name (gensym))) `(let ((,name ,value)) (cons ,name ,name))))
(check (let ((n 0)) (once (begin (set! n (+ n 1)) n))) => '(1 . 1))

(define-syntax swap!
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((a (cadr form)) (b (caddr form)) (held (rename 'held)))
       `(,(rename 'let) ((,held ,a)) (,(rename 'set!) ,a ,b) (,(rename 'set!) ,b ,held))))))
(check (let ((held 1) (let 2)) (swap! held let) (list held let)) => '(2 1))

(define-syntax else?
  (er-macro-transformer
   (lambda (form rename compare) (and (identifier? (cadr form)) (compare (cadr form) (rename 'else))))))
(check (list (else? else) (let ((else 1)) (else? else)) (else? 5)) => '(#t #f #f))

(define-syntax looping
  (ir-macro-transformer
   (lambda (form inject compare)
     `(call/cc (lambda (,(inject 'break)) (let again () ,@(cdr form) (again)))))))
(check (let ((again 0) (call/cc #f))
         (looping (set! again (+ again 1)) (when (= again 3) (break again))))
       => 3)

(define-syntax name-of
  (ir-macro-transformer (lambda (form inject compare) (symbol->string (syntax->datum (cadr form))))))
(check (name-of thing) => "thing")

;; A transformer may call the definitions of its own file, even later ones.
(define-macro (table size) `',(squares size))
(define (squares size) (if (= size 0) '() (cons (square size) (squares (- size offset)))))
(define offset 1)
(check (list (table 3) (squares 2)) => '((9 4 1) (4 1)))

(check (macroexpand '(from-hundred 1)) => '(- 100 1))
(define-macro (expansion-of form) `',(macroexpand form))
(check (expansion-of (swapped when 1 2)) => '(when 2 1))

;; R7RS's `let-syntax` is a body of its own, unless that would be an error.
(define local 'outer)
(let-syntax () (define local 'inner) local)
(let-syntax ((define-one (syntax-rules () ((_ name) (define name 1)))))
  (define-one spliced))
(check (list local spliced (let () (letrec-syntax () (define x 2)) x)) => '(outer 1 2))
(checks-passed)
