;;; Finds every way to finish a game of peg solitaire on a triangle of 15 holes.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (hole row column)
  (+ (quotient (* row (+ row 1)) 2) column))

;; Move n takes the peg in hole n of `starts` over that of `middles` to that of `ends`.
(define move-count 36)
(define starts (make-vector move-count 0))
(define middles (make-vector move-count 0))
(define ends (make-vector move-count 0))
(define moves-defined 0)

(define (define-move! start middle end)
  (vector-set! starts moves-defined start)
  (vector-set! middles moves-defined middle)
  (vector-set! ends moves-defined end)
  (set! moves-defined (+ moves-defined 1)))

(define (define-line! a b c)
  (define-move! a b c)
  (define-move! c b a))

;; Each line of three is a side of a triangle whose top is in one of the first three rows.
(do ((row 0 (+ row 1))) ((= row 3))
  (do ((column 0 (+ column 1))) ((> column row))
    (let ((at (lambda (down across) (hole (+ row down) (+ column across)))))
      (define-line! (at 0 0) (at 1 0) (at 2 0))
      (define-line! (at 0 0) (at 1 1) (at 2 2))
      (define-line! (at 2 0) (at 2 1) (at 2 2)))))

(define pegs (make-vector 15 1))
(define game (make-vector 13 0))
(define wins '())

(define (try! move depth)
  (when (and (= 1 (vector-ref pegs (vector-ref starts move)))
             (= 1 (vector-ref pegs (vector-ref middles move)))
             (= 0 (vector-ref pegs (vector-ref ends move))))
    (vector-set! pegs (vector-ref starts move) 0)
    (vector-set! pegs (vector-ref middles move) 0)
    (vector-set! pegs (vector-ref ends move) 1)
    (vector-set! game depth move)
    (if (= depth 12)
        (set! wins (cons (vector->list game) wins))
        (do ((next 0 (+ next 1)))
            ((= next move-count))
          (try! next (+ depth 1))))
    (vector-set! pegs (vector-ref starts move) 1)
    (vector-set! pegs (vector-ref middles move) 1)
    (vector-set! pegs (vector-ref ends move) 0)))

(define (count-wins opening)
  (set! wins '())
  (vector-set! pegs (vector-ref ends opening) 0)
  (try! opening 0)
  (length wins))

;; This opening jumps from the bottom row into the middle of the third.
(let ((opening (opaque 25)))
  (check-answer (repeat (benchmark-size 20) (lambda () (count-wins opening))) 775)) ;> ok
