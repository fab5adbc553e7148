;;; SRFI 1: making lists, taking them apart and joining them.

(define-library (schemec lists shapes)
  (export xcons cons* list-tabulate circular-list iota
          (rename list? proper-list?) circular-list? dotted-list? not-pair? null-list? list=
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take (rename list-tail drop) take-right drop-right take! drop-right! split-at split-at!
          last last-pair length+ concatenate append! concatenate! reverse! append-reverse!
          zip unzip1 unzip2 unzip3 unzip4 unzip5)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping))
  (begin
    (define (xcons rest first) (cons first rest))

    (define cons*
      (case-lambda
        ((a b) (cons a b))
        ((a b c) (cons a (cons b c)))
        ((first . more)
         (let recur ((first first) (more more))
           (if (null? more) first (cons first (recur (car more) (cdr more))))))))

    (define (list-tabulate count element-at)
      (check-length count)
      (do ((index (%fx- count 1) (%fx- index 1))
           (result '() (cons (element-at index) result)))
          ((%fx< index 0) result)))

    (define (circular-list . elements)
      (when (pair? elements) (set-cdr! (last-pair elements) elements))
      elements)

    (define iota
      (case-lambda
        ((count) (list-tabulate count (lambda (index) index)))
        ((count start) (list-tabulate count (lambda (index) (%+ start index))))
        ((count start step)
         (list-tabulate count (lambda (index) (%+ start (if (%eq? index 0) 0 (%* index step))))))))

    (define (circular-list? x) (walk-pairs (pair x) () (#f #f) #f #t))
    (define (dotted-list? x) (walk-pairs (pair x) () (#f #f) (%not (null? pair)) #f))
    (define (not-pair? x) (%not (pair? x)))
    (define (null-list? list) (%not (more? list)))

    (define (list= same? . lists)
      (define (same-lists? a b)
        (if (more? a)
            (and (more? b) (same? (car a) (car b)) (same-lists? (cdr a) (cdr b)))
            (null-list? b)))
      (let loop ((lists lists))
        (or (null? lists)
            (null? (cdr lists))
            (and (same-lists? (car lists) (cadr lists)) (loop (cdr lists))))))

    (define (first list) (car list))
    (define (second list) (cadr list))
    (define (third list) (car (cddr list)))
    (define (fourth list) (cadr (cddr list)))
    (define (fifth list) (list-ref list 4))
    (define (sixth list) (list-ref list 5))
    (define (seventh list) (list-ref list 6))
    (define (eighth list) (list-ref list 7))
    (define (ninth list) (list-ref list 8))
    (define (tenth list) (list-ref list 9))
    (define (car+cdr pair) (%values (car pair) (cdr pair)))

    (define (split-at list count)
      (let ((rest (list-tail list count)))
        (if (%eq? count 0)
            (%values '() rest)
            (let ((head (cons (car list) '())))
              (do ((left (%fx- count 1) (%fx- left 1))
                   (pair (cdr list) (cdr pair))
                   (last head (extend! last (car pair) '())))
                  ((%fx<= left 0) (%values head rest)))))))

    (define (split-at! list count)
      (let ((rest (list-tail list count)))
        (cond ((%eq? count 0) (%values '() rest))
              (else (set-cdr! (list-tail list (%fx- count 1)) '())
                    (%values list rest)))))

    (define (take list count) (let-values (((front rest) (split-at list count))) front))
    (define (take! list count) (let-values (((front rest) (split-at! list count))) front))

    ;; Counts the pairs of `list` that come before its last `count` pairs.
    (define (count-before list count)
      (let ((rest (list-tail list count)))
        (or (count-pairs rest) (%fail "a list that is not circular" list))))

    (define (count-pairs list)
      (walk-pairs (pair list) ((count 0 (%fx+ count 1))) (#f #f) count #f))

    (define (take-right list count) (list-tail list (count-before list count)))
    (define (drop-right list count) (take list (count-before list count)))
    (define (drop-right! list count) (take! list (count-before list count)))

    (define (last-pair list)
      (walk-pairs (pair list) () ((not-pair? (cdr pair)) pair)
                  (%fail "a pair" list)
                  (%fail "a list that is not circular" list)))

    (define (last list) (car (last-pair list)))

    (define (length+ list)
      (walk-pairs (pair list) ((count 0 (%fx+ count 1))) (#f #f)
                  (if (null? pair) count (%fail "a proper or circular list" list))
                  #f))

    (define (join-from-right join lists)
      (let ((backwards (reverse lists)))
        (if (null? backwards)
            '()
            (do ((rest (cdr backwards) (cdr rest))
                 (result (car backwards) (join (car rest) result)))
                ((null? rest) result)))))

    (define (splice! front back)
      (cond ((null-list? front) back)
            (else (set-cdr! (last-pair front) back)
                  front)))

    (define (concatenate lists) (join-from-right (lambda (a b) (append a b)) lists))
    (define (concatenate! lists) (join-from-right splice! lists))

    (define append!
      (case-lambda
        ((front back) (splice! front back))
        (lists (concatenate! lists))))

    (define (append-reverse! list tail)
      (if (more? list)
          (let ((rest (cdr list)))
            (set-cdr! list tail)
            (append-reverse! rest list))
          tail))

    (define (reverse! list) (append-reverse! list '()))

    (define zip
      (case-lambda
        ((a b) (map (lambda (x y) (list x y)) a b))
        ((a . more) (%apply map list a more))))

    (define (unzip1 rows) (map first rows))
    (define (unzip2 rows) (%values (map first rows) (map second rows)))
    (define (unzip3 rows) (%values (map first rows) (map second rows) (map third rows)))

    (define (unzip4 rows)
      (%values (map first rows) (map second rows) (map third rows) (map fourth rows)))

    (define (unzip5 rows)
      (%values (map first rows) (map second rows) (map third rows) (map fourth rows)
               (map fifth rows)))))
