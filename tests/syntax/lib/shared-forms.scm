;; Checks that are both compiled and evaluated.

;; One ellipsis may lie inside another, even if a label or a macro makes them the same form.
(check (let-syntax ((sums (syntax-rules () ((_ (term ...) ...) (list (+ term ...) ...)))))
         (sums (1 2) () (3 4 5)))
       => '(3 0 12))
(check (let-syntax ((flat (syntax-rules () ((_ (key value #0=...) #0#) '((key value) #0# #0#)))))
         (flat (a 1 2) (b 3)))
       => '((a 1) (a 2) (b 3)))
(check (let-syntax ((rows (syntax-rules () ((_ (x . #1=(...)) . #1#) '((0 x . #1#) . #1#)))))
         (rows (1 2) (3)))
       => '((0 1 2) (0 3)))
(check (let ()
         (define-syntax define-rows
           (syntax-rules ()
             ((_ name dots)
              (define-syntax name (syntax-rules () ((_ (x dots) dots) '(#(x dots) dots)))))))
         (define-rows rows ...)
         (rows (1 2) (3)))
       => '(#(1 2) #(3)))

;; A constant in a pattern matches the data that are `equal?` to it.
(check (let-syntax ((kind (syntax-rules ()
                            ((_ 2.5) 'inexact) ((_ 5/2) 'ratio) ((_ 0) 'exact) ((_ 0.0) 'plus)
                            ((_ -0.0) 'minus) ((_ +nan.0) 'nan) ((_ 1.0+0.0i) 'above)
                            ((_ "a") 'string) ((_ #u8(1)) 'bytes) ((_ #(0.0)) 'vector)
                            ((_ other) #f))))
         (list (kind 25e-1) (kind 10/4) (kind 0) (kind 0.0) (kind -0.0) (kind +nan.0)
               (kind 1.0+0.0i) (kind 1.0-0.0i) (kind "a") (kind "b") (kind #u8(1))
               (kind #(0.0)) (kind #(-0.0))))
       => '(inexact ratio exact plus minus nan above #f string #f bytes vector #f))

;; A label and its references are one object in a template too.
(check (let-syntax ((ring (syntax-rules () ((_ x) '#2=(a x . #2#))))
                    (lasso (syntax-rules () ((_ x ...) '(0 . #3=(x ... . #3#)))))
                    (knot (syntax-rules () ((_) '#4=#(1 (#4#)))))
                    (twins (syntax-rules () ((_ x) '(#5=(x) #5# (0 . #5#))))))
         (let ((r (ring 1)) (l (lasso 1 2)) (k (knot)) (t (twins 1)))
           (list (eq? r (cddr r)) (cadr r) (eq? (cdr l) (cdr (cddr l)))
                 (eq? k (car (vector-ref k 1)))
                 (eq? (car t) (cadr t)) (eq? (car t) (cdr (list-ref t 2))))))
       => '(#t 1 #t #t #t #t))

;; Under an ellipsis, a labelled part is made for each turn, if it holds a pattern variable.
(check (let-syntax ((rings (syntax-rules () ((_ x ...) '(#6=(x . #6#) ...))))
                    (both (syntax-rules () ((_ x ...) '((#7=(x) ...) (#7# ...)))))
                    (tagged (syntax-rules () ((_ x ...) '(#8=(a . #8#) (x . #8#) ...)))))
         (list (map (lambda (r) (and (eq? r (cdr r)) (car r))) (rings 1 2))
               (both 1 2)
               (let ((t (tagged 1 2))) (map (lambda (x) (eq? (cdr x) (car t))) (cdr t)))))
       => '((1 2) (((1) (2)) ((1) (2))) (#t #t)))
(check (let ()
         (define-syntax define-constant
           (syntax-rules () ((_ name datum) (define-syntax name (syntax-rules () ((_) 'datum))))))
         (define-constant ring #9=(a b . #9#))
         (let ((r (ring))) (eq? r (cddr r))))
       => #t)

;; The words of `cond-expand` go by their bindings, and else by their spelling.
(check (let-syntax ((otherwise else) (all and) (any or))
         (list (cond-expand (absent 1) (otherwise 2))
               (cond-expand ((all r7rs absent) 1) ((any absent r7rs) 2))
               (let ((else #f) (not #f)) (cond-expand ((not r7rs) 1) (else 2)))))
       => '(2 2 2))
