;; R6RS's syntactic records, in a program that makes no subtype at run time.
;> ok
(import (rename (scheme base) (define-record-type define-r7rs-record-type))
        (scheme case-lambda) (scheme write)
        (rnrs records syntactic) (prefix (rnrs records syntactic) r6:) (test check) (test trail))

(define (written x)
  (let ((port (open-output-string))) (write x port) (get-output-string port)))

(define-record-type point (fields x (mutable y) (immutable z) (mutable w get-w put-w!)))
(define-record-type (colored paint painted?) (parent point) (fields (immutable color hue)))
(define-record-type other (sealed #t) (opaque #f))
(define-record-type shaded (fields (mutable shade)) (parent colored) (nongenerative))
(define-record-type labeled (parent-rtd (record-type-descriptor point) #f) (fields label))

(define samples
  (list (make-point 1 2 3 4) (paint 1 2 3 4 'red) (make-shaded 1 2 3 4 'red 0.5)
        (make-labeled 1 2 3 4 "p") (make-other) 7 (make-string 100000 #\a) (make-bytevector 8192)))

(check (map point? samples) => '(#t #t #t #t #f #f #f #f))
(check (map painted? samples) => '(#f #t #t #f #f #f #f #f))
(check (map shaded? samples) => '(#f #f #t #f #f #f #f #f))
(check (map labeled? samples) => '(#f #f #f #t #f #f #f #f))

;; The length in the header of a long bytevector lies where a record has its type.
(check (do ((length 0 (+ length 4096)) (found #f (or found (point? (make-bytevector length)))))
           ((> length 100000) found))
       => #f)

(let ((shaded (list-ref samples 2)))
  (point-y-set! shaded 'y)
  (put-w! shaded 'w)
  (shaded-shade-set! shaded 1.5)
  (check (list (point-x shaded) (point-y shaded) (point-z shaded) (get-w shaded)) => '(1 y 3 w))
  (check (written shaded) => "#<shaded 1 y 3 w red 1.5>"))
(check (labeled-label (list-ref samples 3)) => "p")
(check-error (hue (car samples)) "hue: expected a record of type colored, found #<point 1 2 3 4>")
(check-error (put-w! (make-other) 0) "put-w!: expected a record of type point, found #<other>")
(check-error (apply paint '(1)) "paint: expected 5 arguments, found 1")

;; Protocols run from the subtype to the root, and each may leave out or add arguments.
(define-record-type a
  (fields a)
  (protocol (lambda (new)
              (case-lambda (() (note! 'a0) (new 'none))
                           ((x) (note! 'a1) (new x))
                           ((x . more) (new (cons x more)))))))
(define-record-type b (parent a) (fields b))
(define-record-type c
  (parent b)
  (fields c)
  (protocol (lambda (n) (lambda (x) (note! 'c) (let ((p (n x (+ x 1)))) (note! 'p) (p (+ x 2)))))))
(define-record-type d
  (parent a)
  (protocol (lambda (n) (lambda all ((apply n all))))))

(check (map written (list (make-a) (make-b 1 2) (make-c 1) (make-d) (make-d 1 2 3)))
       => '("#<a none>" "#<b 1 2>" "#<c 1 2 3>" "#<d none>" "#<d (1 2 3)>"))
(check (trail-of (lambda () (make-c 1))) => '(c p a1))

;; A protocol of any other shape runs once for its own constructor, and again for each subtype's record.
(define (counting new)
  (let ((count 0))
    (lambda () (set! count (+ count 1)) (new count))))
(define-record-type ticket (fields number) (protocol counting))
(define-record-type stub (parent ticket) (fields seat) (protocol (lambda (n) (lambda (seat) ((n) seat)))))
(make-ticket)
(check (map ticket-number (list (make-ticket) (make-stub 'a) (make-stub 'b))) => '(2 1 1))

;; A parent's descriptor may differ from the one that its definition made.
(define-record-type bare-stub
  (parent-rtd (record-type-descriptor ticket) #f)
  (protocol (lambda (n) (lambda () ((n 'given))))))
(define-record-type counted-stub
  (parent-rtd (record-type-descriptor ticket) (record-constructor-descriptor ticket))
  (protocol (lambda (n) (lambda () ((n))))))
(check (map ticket-number (list (make-bare-stub) (make-counted-stub))) => '(given 1))

;; Each copy of a protocol has variables of its own.
(define-record-type summed
  (fields sum)
  (protocol (lambda (new)
              (lambda (n)
                (define total 0)
                (do ((i 0 (+ i 1))) ((> i n) (new (lambda () total))) (set! total (+ total i)))))))
(define-record-type twice (parent summed) (protocol (lambda (n) (lambda (x) ((n (* 2 x)))))))
(check (map (lambda (r) ((summed-sum r))) (list (make-summed 3) (make-twice 3))) => '(6 21))

(define (generative)
  (define-record-type cell (fields value) (protocol (lambda (new) (lambda () (new 0)))))
  (cons (make-cell) cell?))
(define (lasting)
  (define-record-type cell (parent lasting-root) (nongenerative cell-uid))
  (cons (make-cell) cell?))
(define-record-type lasting-root (nongenerative))
(define (shares-type? make) ((cdr (make)) (car (make))))
(check (map shares-type? (list generative lasting)) => '(#f #t))
(check (lasting-root? (car (lasting))) => #t)

;; The names that a definition makes up go where its own name came from.
(define-syntax define-boxes
  (syntax-rules ()
    ((_ name) (begin (define-record-type name (fields content))
                     (define-record-type point (fields x))))))
(define-boxes crate)
(check (list (crate-content (make-crate 1)) (point-z (make-point 1 2 3 4))) => '(1 3))

(r6:define-record-type prefixed (r6:parent crate) (r6:fields (r6:mutable lid)))
(check (prefixed-lid (make-prefixed 1 2)) => 2)

(define-r7rs-record-type pare (kons left right) pare? (left kar) (right kdr set-kdr!))
(define-record-type triple (parent pare) (fields third))
(let ((triple (make-triple 1 2 3)))
  (set-kdr! triple 5)
  (check (list (pare? triple) (kar triple) (kdr triple) (triple? (kons 1 2))) => '(#t 1 5 #f)))

(checks-passed)
