;; R6RS's procedural records and inspection, and how they mix with types that the compiler knows.
;> ok
(import (rename (scheme base) (define-record-type define-r7rs-record-type))
        (rnrs records syntactic) (rnrs records procedural) (rnrs records inspection) (test check))

(define (extend parent name . fields)
  (make-record-type-descriptor name parent #f #f #f (list->vector fields)))
(define (maker type parent protocol)
  (record-constructor (make-record-constructor-descriptor type parent protocol)))
(define (traits type)
  (list (record-type-name type) (record-type-uid type) (record-type-generative? type)
        (record-type-sealed? type) (record-type-opaque? type) (record-type-field-names type)))

(define-record-type point
  (fields x (mutable y))
  (protocol (lambda (new) (lambda (x) (new x (- x))))))
(define-record-type heavy (parent point) (fields mass))
(define point-type (record-type-descriptor point))

(define colored (extend point-type 'colored '(mutable color) '(immutable |a:b|)))
(define make-colored
  (maker colored (record-constructor-descriptor point) (lambda (n) (lambda (x c) ((n x) c 0)))))
(define sample (make-colored 3 'red))

(point-y-set! sample (list 'new))
((record-mutator colored 0) sample (list 'blue))
(check (list (point? sample) (heavy? sample) (point-x sample) (point-y sample)) => '(#t #f 3 (new)))
(check ((record-accessor colored 0) sample) => '(blue))
(check ((record-accessor point-type 1) ((maker colored #f #f) 1 2 3 4)) => 2)
(check (map (record-predicate point-type) (list sample (make-point 1) 'point)) => '(#t #t #f))
(check (map (record-predicate colored) (list sample (make-point 1))) => '(#t #f))
(check (point-y ((maker point-type #f #f) 1 2)) => 2)

(check (traits colored) => '(colored #f #t #f #f #(color |a:b|)))
(check (traits point-type) => '(point #f #t #f #f #(x y)))
(check (list (record-rtd sample) (record-type-parent colored) (record-type-parent point-type))
       => (list colored point-type #f))
(check (list (record-field-mutable? colored 0) (record-field-mutable? colored 1)) => '(#t #f))
(check (map record-type-descriptor? (list colored sample)) => '(#t #f))

;; A definition whose parent is known only at run time.
(define (tagged parent)
  (define-record-type tagged (parent-rtd parent #f) (fields (mutable tag)))
  (lambda fields
    (let ((record (apply make-tagged fields)))
      (tagged-tag-set! record (list (tagged-tag record)))
      (list (tagged? record) (tagged? sample) (point? record) (tagged-tag record)))))
(check ((tagged #f) 'a) => '(#t #f #f (a)))
(check ((tagged colored) 1 2 3 4 'b) => '(#t #f #t (b)))

;; A family that a procedure makes anew each time.
(define (family)
  (define-record-type base (parent point) (fields b) (protocol (lambda (n) (lambda (b) ((n 1) b)))))
  (define-record-type leaf (parent base) (fields c) (protocol (lambda (n) (lambda () ((n 2) 3)))))
  (list (make-leaf) base? base-b leaf-c))
(let ((one (family)) (two (family)))
  (check (map (lambda (f) (f (car one))) (cons point-y (cdr one))) => '(-1 #t 2 3))
  (check ((cadr two) (car one)) => #f)
  (check-error ((list-ref two 2) (car one)) "expected a record of type base, found #<leaf 1 -1 2 3>"))

;; A type that is reached only through a record, a subtype or a uid can still be extended.
(define-record-type found (fields x))
(define-record-type (named make-named named?) (nongenerative named-uid) (opaque #t) (fields x))
(define (by-uid . fields) (make-record-type-descriptor 'alias #f 'named-uid #f #t (list->vector fields)))
(check (found-x ((maker (extend (record-rtd (make-found 0)) 'sub) #f #f) 1)) => 1)
(define hidden ((maker (extend (by-uid '(immutable x)) 'sub) #f #f) 2))
(check (list (named-x hidden) (record? hidden) (record? sample) (record? 'x)) => '(2 #f #t #f))
(check (traits (by-uid '(immutable x))) => '(named named-uid #f #f #t #(x)))
(check-error (by-uid '(mutable x)) "expected a uid that no different type has, found named-uid")

(define (twin) (define-record-type named (nongenerative named-uid) (opaque #t) (fields x)) named?)
(check (list ((twin) (make-named 1)) ((twin) hidden)) => '(#t #t))

;; An R7RS type is sealed unless the program uses its name.
(define-r7rs-record-type pare (kons left) pare? (left kar) (right kdr set-kdr!))
(define-r7rs-record-type unnamed (make-unnamed) unnamed?)
(check (traits pare) => '(pare #f #t #f #f #(left right)))
(check (record-type-sealed? (record-rtd (make-unnamed))) => #t)
(check (kdr ((maker (extend pare 'sub) #f #f) 1 2)) => 2)
(check (record? (guard (e (#t e)) (error "built in"))) => #f)

(define-record-type final (sealed #t))
(check-error (extend (record-type-descriptor final) 'sub) "expected a parent that is not sealed")
(check-error (let () (define-record-type sub (parent final)) 0) "expected a parent that is not sealed")
(check-error (let () (define-record-type sub (parent sample)) 0) "expected the name of a record type")
(check-error (extend 'point 'sub) "expected a record-type descriptor, found point")
(check-error (extend #f "name") "expected a symbol")
(check-error (extend #f 'sub '(changing x)) "expected (mutable name) or (immutable name)")
(check-error (apply extend colored 'wide (make-list 4092 '(mutable x))) "at most 4095 fields, found 4096")
(check-error (maker colored (record-constructor-descriptor heavy) #f) "descriptor for the parent of")
(check-error (maker colored #f 'protocol) "expected a protocol, or #f")
(check-error ((maker colored #f #f) 1) "expected values for 4 fields, found (1)")
(check-error (record-accessor colored 2) "expected an index below 2, found 2")
(check-error (record-field-mutable? colored -1) "expected an index below 2, found -1")
(check-error (record-mutator point-type 0) "expected the index of a mutable field")
(check-error ((record-accessor colored 0) (make-point 1)) "expected a record of type colored")
(check-error (record-rtd hidden) "expected a record that is not opaque")

(checks-passed)
