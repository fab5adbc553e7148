;;; Pairs and lists.

(define-library (schemec lists)
  (export pair? null? cons car cdr set-car! set-cdr! caar cadr cdar cddr
          list list? make-list length append reverse append-reverse extend!
          list-tail list-ref list-set! list-copy memq memv member assq assv assoc)
  (import (schemec syntax) (schemec arguments) (schemec equivalence))
  (begin
    (define pair? (%open-coded (lambda (x) (%pair? x))))
    (define null? (%open-coded (lambda (x) (%null? x))))
    (define cons (%open-coded (lambda (first rest) (%cons first rest))))
    (define car (%open-coded (lambda (pair) (%car pair))))
    (define cdr (%open-coded (lambda (pair) (%cdr pair))))
    (define set-car! (%open-coded (lambda (pair x) (%set-car! pair x))))
    (define set-cdr! (%open-coded (lambda (pair x) (%set-cdr! pair x))))
    (define caar (%open-coded (lambda (pair) (%car (%car pair)))))
    (define cadr (%open-coded (lambda (pair) (%car (%cdr pair)))))
    (define cdar (%open-coded (lambda (pair) (%cdr (%car pair)))))
    (define cddr (%open-coded (lambda (pair) (%cdr (%cdr pair)))))
    (define list (%open-coded (lambda elements elements)))

    (define (list? x)
      (walk-pairs (pair x) () (#f #f) (%null? pair) #f))

    (define make-list
      (case-lambda
        ((count) (make-list count 0))
        ((count fill)
         (check-length count)
         (do ((count count (%fx- count 1))
              (result '() (%cons fill result)))
             ((%fx<= count 0) result)))))

    (define (length list)
      (walk-list (pair list) ((count 0 (%fx+ count 1))) count))

    (define (append-reverse list tail)
      (walk-list (pair list) ((result tail (%cons (%car pair) result))) result))

    (define (reverse list)
      (append-reverse list '()))

    ;; Puts a new pair after `last`, and gives that pair. Building a list forwards takes no stack,
    ;; but suits only loops that call nothing which could capture a continuation.
    (define-syntax extend!
      (syntax-rules ()
        ((_ last element tail) (let ((new (%cons element tail))) (%set-cdr! last new) new))))

    (define append
      (case-lambda
        (() '())
        ((list) list)
        ((front back)
         (if (%pair? front)
             (let ((head (%cons (%car front) back)))
               (walk-list (pair front (%cdr front))
                          ((last head (extend! last (%car pair) back)))
                          head))
             (if (%null? front) back (%fail "a proper list" front))))
        ((first second third) (append first (append second third)))
        ((first . more)
         (let join ((first first) (more more))
           (if (%null? more) first (append first (join (%car more) (%cdr more))))))))

    (define (list-copy x)
      (if (%pair? x)
          (let ((head (%cons (%car x) '())))
            (walk-pairs (pair (%cdr x)) ((last head (extend! last (%car pair) '()))) (#f #f)
                        (begin (%set-cdr! last pair) head)
                        (%fail "a list that is not circular" x)))
          x))

    (define (list-tail list count)
      (check-count count)
      (let loop ((rest list) (left count))
        (cond ((%fx<= left 0) rest)
              ((%pair? rest) (loop (%cdr rest) (%fx- left 1)))
              (else (%fail "a list of at least ~a elements" list count)))))

    (define (pair-at list index)
      (check-count index)
      (let loop ((rest list) (left index))
        (cond ((%not (%pair? rest)) (%fail "a list of more than ~a elements" list index))
              ((%fx<= left 0) rest)
              (else (loop (%cdr rest) (%fx- left 1))))))

    (define (list-ref list index) (%car (pair-at list index)))
    (define (list-set! list index x) (%set-car! (pair-at list index) x))

    (define-syntax find-member
      (syntax-rules ()
        ((_ same? x list) (walk-list (pair list) () ((same? x (%car pair)) pair) #f))))

    (define-syntax find-entry
      (syntax-rules ()
        ((_ same? key alist)
         (walk-list (pair alist) () ((same? key (%car (%car pair))) (%car pair)) #f))))

    (define (memq x list) (find-member %eq? x list))
    (define (assq key alist) (find-entry %eq? key alist))

    (define (memv x list)
      (if (%immediate? x) (memq x list) (find-member %eqv? x list)))

    (define (assv key alist)
      (if (%immediate? key) (assq key alist) (find-entry %eqv? key alist)))

    (define member
      (case-lambda
        ((x list) (if (%immediate? x) (memq x list) (find-member equal? x list)))
        ((x list same?) (find-member same? x list))))

    (define assoc
      (case-lambda
        ((key alist) (if (%immediate? key) (assq key alist) (find-entry equal? key alist)))
        ((key alist same?) (find-entry same? key alist))))))
