;;; Cuts and splices ten lists in place: set-car! and set-cdr!. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (blanks n)
  (do ((n n (- n 1))
       (items '() (cons '() items)))
      ((= n 0) items)))

(define (half-length items)
  (do ((items items (cdr items))
       (n 0 (+ n 1)))
      ((null? items) (quotient n 2))))

(define (extend-each! rows count)
  (do ((rows rows (cdr rows)))
      ((null? rows))
    (when (null? (car rows))
      (set-car! rows (blanks 1)))
    (do ((last (car rows) (cdr last)))
        ((null? (cdr last)) (set-cdr! last (blanks count))))))

;; Overwrites the first n items, and returns the rest.
(define (stamp! items n stamp)
  (do ((n n (- n 1))
       (items items (cdr items)))
      ((= n 0) items)
    (set-car! items stamp)))

;; Takes the back half off the first of `rows`, or empties it if it is too short for that.
(define (detach-back! rows stamp)
  (let ((half (half-length (car rows))))
    (if (= half 0)
        (begin (set-car! rows '()) '())
        (let* ((middle (stamp! (car rows) (- half 1) stamp))
               (back (cdr middle)))
          (set-cdr! middle '())
          back))))

;; Gives each row the back half of the one before it, in place of its own.
(define (shift-backs! rows stamp)
  (do ((givers rows (cdr givers))
       (takers (cdr rows) (cdr takers)))
      ((null? takers))
    (let ((middle (stamp! (car takers) (half-length (car takers)) stamp)))
      (set-cdr! middle (detach-back! givers stamp)))))

(define (destruct steps growth)
  (let ((rows (blanks 10)))
    (do ((step steps (- step 1)))
        ((= step 0) rows)
      (if (null? (car rows))
          (extend-each! rows growth)
          (shift-backs! rows step)))))

(let ((steps (opaque 600)) (growth (opaque 50)))
  (check-answer (map (lambda (row) (cons (length row) (apply + row)))
                     (repeat (benchmark-size 750) (lambda () (destruct steps growth))))
                '((3 . 4) (3 . 3) (4 . 5) (4 . 4) (5 . 6) (5 . 6) (5 . 6) (5 . 6) (5 . 6)
                  (21 . 28)))) ;> ok
