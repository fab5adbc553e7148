;;; `syntax-case` and its kin, at expansion time and at run time.
;> ok
(import (rnrs) (test check))

;; A name made by datum->syntax is seen by the code that wrote the keyword, and by no other.
(define-syntax with-result
  (lambda (form)
    (syntax-case form ()
      ((keyword value body)
       (with-syntax ((result (datum->syntax #'keyword 'result)))
         #'(let ((result value)) body))))))
(define-syntax doubled (syntax-rules () ((_ value) (with-result value (* 2 result)))))
(define-syntax hidden (syntax-rules () ((_ value body) (with-result value body))))
(define result 'global)
(check (list (with-result 4 (+ result 1)) (doubled 4) (hidden 4 result)) => '(5 8 global))
(check (with-result 1 (list (doubled (+ result 10)) result)) => '(22 1))

;; Patterns: literals by binding, constants, vectors, tails, fenders and nested ellipses.
(define-syntax classify
  (lambda (form)
    (syntax-case form (else)
      ((_ else) #''literal)
      ((_ "text") #''constant)
      ((_ x) (identifier? #'x) #''name)
      ((_ #(a b ... c)) #''(c b ... a))
      ((_ (key value ...) ...) #''((key ...) value ... ...))
      ((_ a ... . tail) #''(tail a ...)))))
(check (list (classify else) (let ((else 1)) (classify else)) (classify "text")) => '(literal name constant))
(check (list (classify #(1 2 3 4)) (classify (a 1 2) (b) (c 3)) (classify 1 2 . 3))
       => '((4 2 3 1) ((a b c) 1 2 3) (3 1 2)))

;; Names from different templates of one use have the same mark, and those of two uses do not.
(define-syntax bind-and-use
  (let ((use (lambda () #'x)))
    (lambda (form)
      (syntax-case form ()
        ((_ outer) #`(let ((x 'inner)) (list #,(use) outer)))))))
(check (let ((x 'outer)) (bind-and-use (bind-and-use x))) => '(inner (inner outer)))

(define-syntax compare
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #`'(#,(free-identifier=? #'a #'car) #,(bound-identifier=? #'a #'car)
                   #,(bound-identifier=? #'a #'b))))))
(check (list (compare car car) (let ((car 1)) (compare car cdr))) => '((#t #f #t) (#f #f #f)))

(define-syntax rotate!
  (lambda (form)
    (syntax-case form ()
      ((_ name ...)
       (with-syntax (((first rest ...) (generate-temporaries #'(name ...))))
         (with-syntax (((old ...) #'(first rest ...)) ((new ...) #'(rest ... first)))
           #'(let ((old name) ...) (set! name new) ...)))))))
(check (let ((a 1) (b 2) (t 3)) (rotate! a b t) (list a b t)) => '(2 3 1))

(define-syntax spliced
  (lambda (form)
    (syntax-case form ()
      ((_ x ...) #`'(#,@(reverse #'(x ...)) #(#,@#'(x ...)) (x #,(+ 1 2)) ... (unsyntax 7 8) . #,9)))))
(check (spliced a b) => '(b a #(a b) (a 3) (b 3) 7 8 . 9))

;; Identifier macros.
(define cell (list 1))
(define-syntax head (identifier-syntax (_ (car cell)) ((set! _ new) (set! cell (list new)))))
(define-syntax add (identifier-syntax +))
(define-syntax logged
  (make-variable-transformer
   (lambda (form) (syntax-case form (set!) ((set! _ x) #''(set x)) ((_ x) #''(call x)) (_ #''use)))))
(set! head (add head 4))
(check (list head (map add '(1) '(2)) logged (logged 1) (set! logged 2)) => '(5 (3) use (call 1) (set 2)))

;; An identifier that a transformer keeps still means what it did, whatever lies around its next use.
(define-syntax store
  (let ((kept #f))
    (lambda (form)
      (syntax-case form ()
        ((_ name) (begin (set! kept #'name) #'#t))
        ((_) kept)))))
(check (let ((x 'first)) (store x) (let ((x 'second)) (store))) => 'first)

;; Macros make macros, and `syntax-rules` is an expression too.
(define-syntax define-constant
  (lambda (form)
    (syntax-case form ()
      ((_ name value) #'(define-syntax name (lambda (use) (syntax-case use () ((_ x (... ...)) #'(list value x (... ...))))))))))
(define-constant seven 7)
(define-syntax twice (let () (syntax-rules () ((_ x) (list x x)))))
(check (twice (seven 8)) => '((7 8) (7 8)))

;; The definitions of a `let-syntax` belong to the body around it, and still see its macros.
(check (let ()
         (let-syntax ((one (lambda (form) #'1)))
           (define (f) (+ one (g)))
           (define-syntax two (identifier-syntax (+ one one))))
         (define (g) two)
         (f))
       => 3)
(check (letrec-syntax ((count (lambda (form) (syntax-case form () ((_) #'0) ((_ a . b) #'(+ 1 (count . b)))))))
         (count a b c))
       => 3)
(check `(1 (unquote 2 (+ 1 2)) (unquote-splicing '(4) '(5)) (unquote)) => '(1 2 3 4 5))

;; The same forms work in compiled code, which has no expander.
(check (syntax-case '(1 (2 3) (4 5)) () ((a (b c) ...) (syntax->datum #'(c ... a)))) => '(3 5 1))
(check (list (identifier? #'x) (identifier? 'x) (free-identifier=? #'car #'car)
             (free-identifier=? #'car (let ((car 1)) #'car)) (bound-identifier=? #'x (datum->syntax #'y 'x)))
       => '(#t #f #t #f #t))
(check (guard (problem ((syntax-violation? problem) (condition-who problem)))
         (syntax-violation #f "wrong" #'(culprit 1)))
       => 'culprit)
(check (syntax->datum (quasisyntax (a (unsyntax-splicing (list (syntax b)))))) => '(a b))
(checks-passed)
