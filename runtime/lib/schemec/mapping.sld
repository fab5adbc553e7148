;;; Calling a procedure on the elements of lists, vectors and strings, from first to last.
;;;
;;; The procedure may return more than once, so no result is built by assignment until its last
;;; call has returned.

(define-library (schemec mapping)
  (export map for-each vector-map vector-for-each string-map string-for-each
          all-pairs? cars cdrs elements-at shortest-length reverse-list->vector)
  (import (schemec syntax) (schemec arguments))
  (begin
    (define (all-pairs? lists)
      (let loop ((lists lists) (so-far #t))
        (if (%null? lists) so-far (loop (%cdr lists) (and (more? (%car lists)) so-far)))))

    (define (cars lists)
      (if (%null? lists) '() (%cons (%car (%car lists)) (cars (%cdr lists)))))

    (define (cdrs lists)
      (if (%null? lists) '() (%cons (%cdr (%car lists)) (cdrs (%cdr lists)))))

    (define-syntax both-pairs?
      (syntax-rules ()
        ((_ a b) (if (more? a) (more? b) (and (more? b) #f)))))

    (define map
      (case-lambda
        ((f list)
         (let recur ((list list))
           (if (more? list)
               (let* ((rest (%cdr list)) (first (f (%car list))))
                 (%cons first (recur rest)))
               '())))
        ((f a b)
         (let recur ((a a) (b b))
           (if (both-pairs? a b)
               (let ((first (f (%car a) (%car b))))
                 (%cons first (recur (%cdr a) (%cdr b))))
               '())))
        ((f a . more)
         (let recur ((lists (%cons a more)))
           (if (all-pairs? lists)
               (let ((first (%apply f (cars lists))))
                 (%cons first (recur (cdrs lists))))
               '())))))

    (define for-each
      (case-lambda
        ((f list)
         (let loop ((list list))
           (when (more? list)
             (let ((rest (%cdr list)))
               (f (%car list))
               (loop rest)))))
        ((f a b)
         (let loop ((a a) (b b))
           (when (both-pairs? a b)
             (f (%car a) (%car b))
             (loop (%cdr a) (%cdr b)))))
        ((f a . more)
         (let loop ((lists (%cons a more)))
           (when (all-pairs? lists)
             (%apply f (cars lists))
             (loop (cdrs lists)))))))

    (define-syntax lesser
      (syntax-rules ()
        ((_ a b) (let ((x a) (y b)) (if (%fx< y x) y x)))))

    (define (shortest-length length-of first more)
      (do ((more more (%cdr more))
           (least (length-of first) (lesser least (length-of (%car more)))))
          ((%null? more) least)))

    (define (elements-at ref sequences index)
      (if (%null? sequences)
          '()
          (%cons (ref (%car sequences) index) (elements-at ref (%cdr sequences) index))))

    ;; Defines a procedure of `f` and one or more sequences. `traverse` is a macro that gets the
    ;; shortest length, the name of the index and the call to make for each index.
    (define-syntax define-traversal
      (syntax-rules ()
        ((_ name length-of ref traverse)
         (define name
           (case-lambda
             ((f a) (traverse (length-of a) index (f (ref a index))))
             ((f a b)
              (traverse (lesser (length-of a) (length-of b)) index (f (ref a index) (ref b index))))
             ((f a . more)
              (traverse (shortest-length (lambda (x) (length-of x)) a more)
                        index
                        (%apply f (elements-at (lambda (x i) (ref x i)) (%cons a more) index)))))))))

    (define-syntax for-effect
      (syntax-rules ()
        ((_ length index call)
         (let ((count length))
           (do ((index 0 (%fx+ index 1))) ((%fx<= count index)) call)))))

    (define-syntax collect
      (syntax-rules ()
        ((_ finish length index call)
         (let ((count length))
           (do ((index 0 (%fx+ index 1))
                (results '() (%cons call results)))
               ((%fx<= count index) (finish results count)))))))

    (define-syntax for-vector
      (syntax-rules ()
        ((_ length index call) (collect reverse-list->vector length index call))))

    (define-syntax for-string
      (syntax-rules ()
        ((_ length index call) (collect reverse-list->string length index call))))

    (define-syntax fill-backwards
      (syntax-rules ()
        ((_ sequence put! list count)
         (let ((result sequence))
           (do ((index (%fx- count 1) (%fx- index 1))
                (rest list (%cdr rest)))
               ((%null? rest) result)
             (put! result index (%car rest)))))))

    (define (reverse-list->vector list count)
      (if (%null? list)
          (%vector)
          (fill-backwards (%make-vector count (%car list)) %vector-set! list count)))

    (define (reverse-list->string list count)
      (fill-backwards (%make-string count #\space) %string-set! list count))

    (define-traversal vector-for-each %vector-length %vector-ref for-effect)
    (define-traversal vector-map %vector-length %vector-ref for-vector)
    (define-traversal string-for-each %string-length %string-ref for-effect)
    (define-traversal string-map %string-length %string-ref for-string)))
