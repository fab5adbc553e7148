;;; The procedures that the expansion of `quasiquote` calls.

(define-library (schemec quasiquote)
  (export splice splice-segments spliced-vector)
  (import (schemec syntax))
  (begin
    ;; Counts the elements of a proper list. `slow` follows at half the pace, so `rest` catches up
    ;; with it only in a circular list.
    (define (spliced-length list)
      (let count ((rest list) (slow list) (length 0))
        (cond ((%null? rest) length)
              ((and (%pair? rest) (%not (%eq? (%cdr rest) slow)))
               (count (%cdr rest)
                      (if (%eq? (%fx-and length 1) 1) (%cdr slow) slow)
                      (%fx+ length 1)))
              (else (%fail "a list to splice" list)))))

    (define (splice list tail)
      (let copy ((rest list) (count (spliced-length list)))
        (if (%eq? count 0)
            tail
            (%cons (%car rest) (copy (%cdr rest) (%fx- count 1))))))

    (define (splice-segments segments tail)
      (do ((index (%fx- (%vector-length segments) 1) (%fx- index 1))
           (list tail (splice (%vector-ref segments index) list)))
          ((%fx< index 0) list)))

    (define (spliced-vector list)
      (let ((vector (%make-vector (spliced-length list) #f)))
        (do ((rest list (%cdr rest))
             (index 0 (%fx+ index 1)))
            ((%null? rest) vector)
          (%vector-set! vector index (%car rest)))))))
