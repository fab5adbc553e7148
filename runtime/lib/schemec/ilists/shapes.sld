;;; SRFI 116: making ilists, taking them apart and joining them.

(define-library (schemec ilists shapes)
  (export ipair* make-ilist ilist-tabulate ilist-copy iiota ilist= ilist-ref
          ifirst isecond ithird ifourth ififth isixth iseventh ieighth ininth itenth
          itake idrop ilist-tail itake-right idrop-right isplit-at ilast last-ipair ilength
          iappend iconcatenate ireverse iappend-reverse)
  (import (schemec syntax) (schemec arguments) (schemec lists) (only (schemec mapping) map)
          (only (schemec lists shapes) iota list= list-tabulate) (schemec ilists pairs))
  (begin
    (define (ipair* first . more)
      (let ((backwards (reverse (cons first more))))
        (prepend-reversed (cdr backwards) (car backwards))))

    (define make-ilist
      (case-lambda
        ((count) (make-ilist count 0))
        ((count fill) (prepend-reversed (make-list count fill) '()))))

    (define (ilist-tabulate count element-at) (list->ilist (list-tabulate count element-at)))

    (define iiota
      (case-lambda
        ((count) (list->ilist (iota count)))
        ((count start) (list->ilist (iota count start)))
        ((count start step) (list->ilist (iota count start step)))))

    (define (ilist-copy x)
      (do ((rest x (icdr rest))
           (backwards '() (cons (icar rest) backwards)))
          ((not-ipair? rest) (prepend-reversed backwards rest))))

    (define (ilist= same? . lists) (%apply list= same? (map ielements lists)))

    (define (idrop list count)
      (check-count count)
      (do ((rest list (icdr rest))
           (left count (%fx- left 1)))
          ((%eq? left 0) rest)
        (unless (ipair? rest) (%fail "an ilist of at least ~a elements" list count))))

    (define (ilist-tail list count) (idrop list count))

    (define (ilist-ref list index)
      (check-count index)
      (let loop ((rest list) (left index))
        (cond ((not-ipair? rest) (%fail "an ilist of more than ~a elements" list index))
              ((%eq? left 0) (icar rest))
              (else (loop (icdr rest) (%fx- left 1))))))

    (define (ifirst list) (icar list))
    (define (isecond list) (icadr list))
    (define (ithird list) (icaddr list))
    (define (ifourth list) (icadddr list))
    (define (ififth list) (ilist-ref list 4))
    (define (isixth list) (ilist-ref list 5))
    (define (iseventh list) (ilist-ref list 6))
    (define (ieighth list) (ilist-ref list 7))
    (define (ininth list) (ilist-ref list 8))
    (define (itenth list) (ilist-ref list 9))

    (define (isplit-at list count)
      (let ((tail (idrop list count)))
        (do ((rest list (icdr rest))
             (backwards '() (cons (icar rest) backwards)))
            ((%eq? rest tail) (%values (prepend-reversed backwards '()) tail)))))

    (define (itake list count) (let-values (((front rest) (isplit-at list count))) front))

    ;; Counts the ipairs of `list` that come before its last `count` ipairs.
    (define (count-before list count)
      (do ((rest (idrop list count) (icdr rest))
           (total 0 (%fx+ total 1)))
          ((not-ipair? rest) total)))

    (define (itake-right list count) (idrop list (count-before list count)))
    (define (idrop-right list count) (itake list (count-before list count)))

    (define (last-ipair list)
      (if (ipair? (icdr list)) (last-ipair (icdr list)) list))

    (define (ilast list) (icar (last-ipair list)))

    (define (ilength list)
      (do ((rest list (icdr rest))
           (count 0 (%fx+ count 1)))
          ((%not (imore? rest)) count)))

    (define (iappend-reverse list tail)
      (if (imore? list) (iappend-reverse (icdr list) (ipair (icar list) tail)) tail))

    (define (ireverse list) (iappend-reverse list '()))

    (define (join front back) (prepend-reversed (ielements-backwards front) back))

    (define (join-backwards lists)
      (if (null? lists)
          '()
          (do ((rest (cdr lists) (cdr rest))
               (result (car lists) (join (car rest) result)))
              ((null? rest) result))))

    (define iappend
      (case-lambda
        ((front back) (join front back))
        (lists (join-backwards (reverse lists)))))

    (define (iconcatenate lists) (join-backwards (ielements-backwards lists)))))
