;; The older definitions of records, and Chez Scheme's additions to `syntax-case`.
;; only: -O0, -O2
(define (show . values) (write values) (newline))

(define-record point ((immutable x) (mutable double y) z) ((sum (+ x y)) ((immutable twice) (* 2 sum))))
(define-record tagged point (tag) ((tags (list tag tag))))
(define it (make-tagged 1 2 3 'a))
(set-point-y! it 5)
(set-point-sum! it 6)
(set-tagged-tag! it 'b)
(show (point-x it) (point-y it) (point-z it) (point-sum it) (point-twice it) (tagged-tag it) (tagged-tags it)
      (point? it) (tagged? (make-point 1 2 3)))
;> (1 5 3 6 6 b (a a) #t #f)

(define-structure (span start end) ((width (- end start))))
(define (local)
  (define-structure cell first (second 0))
  (let ((cell (make-cell 1 2)))
    (set-cell-first! cell 3)
    (list (cell-first cell) (cell-second cell) (cell? cell) (span? cell))))
(show (span-width (make-span 1 4)) (local)) ;> (3 (3 2 #t #f))

(define-syntax with-sizes
  (lambda (form)
    (syntax-case form ()
      ((keyword items elements body)
       (with-implicit (keyword sizes)
         #`(let ((sizes '#,(datum->syntax-object
                            #'keyword
                            (list (length (syntax->list #'items))
                                  (syntax-object->datum (vector-ref (syntax->vector #'elements) 1))
                                  (car (datum items))))))
             body))))))
(show (with-sizes (a b c) #(d e) sizes)) ;> ((3 e a))
