;;; Baskett's puzzle: packs 18 blocks into a cube of side 5 by backtracking over vectors.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;; The cube lies inside a larger one, whose other cells count as filled.
(define side 8)
(define cell-count (* side side side))
(define shape-count 13)

(define filled (make-vector cell-count #t))
(define shape-cells (make-vector shape-count #f))
(define shape-last-cell (make-vector shape-count 0))
(define shape-block (make-vector shape-count 0))
(define blocks-left (make-vector 4 0))
(define trials 0)

(define (cell x y z)
  (+ x (* side (+ y (* side z)))))

(define (fill-box! cells corner width height depth value)
  (do ((x 0 (+ x 1))) ((= x width))
    (do ((y 0 (+ y 1))) ((= y height))
      (do ((z 0 (+ z 1))) ((= z depth))
        (vector-set! cells (+ corner (cell x y z)) value)))))

;; A shape is one way to turn a block.
(define (define-shape! shape block width height depth)
  (let ((cells (make-vector cell-count #f)))
    (fill-box! cells 0 width height depth #t)
    (vector-set! shape-cells shape cells)
    (vector-set! shape-block shape block)
    (vector-set! shape-last-cell shape (cell (- width 1) (- height 1) (- depth 1)))))

(define (fits? shape corner)
  (let ((last (vector-ref shape-last-cell shape)))
    (do ((i 0 (+ i 1)))
        ((or (> i last)
             (and (vector-ref (vector-ref shape-cells shape) i)
                  (vector-ref filled (+ corner i))))
         (> i last)))))

(define (mark! shape corner value change)
  (let ((last (vector-ref shape-last-cell shape))
        (block (vector-ref shape-block shape)))
    (do ((i 0 (+ i 1)))
        ((> i last))
      (when (vector-ref (vector-ref shape-cells shape) i)
        (vector-set! filled (+ corner i) value)))
    (vector-set! blocks-left block (+ (vector-ref blocks-left block) change))))

;; Returns the next empty cell, or 0 if there is none.
(define (place! shape corner)
  (mark! shape corner #t -1)
  (call/cc
   (lambda (return)
     (do ((i corner (+ i 1)))
         ((= i cell-count) 0)
       (unless (vector-ref filled i)
         (return i))))))

(define (solve! corner)
  (set! trials (+ trials 1))
  (call/cc
   (lambda (return)
     (do ((shape 0 (+ shape 1)))
         ((= shape shape-count) #f)
       (when (and (> (vector-ref blocks-left (vector-ref shape-block shape)) 0)
                  (fits? shape corner))
         (let ((next (place! shape corner)))
           (if (or (solve! next) (= next 0))
               (return #t)
               (mark! shape corner #f 1))))))))

(define (puzzle inner-side)
  (vector-fill! filled #t)
  (fill-box! filled (cell 1 1 1) inner-side inner-side inner-side #f)
  (define-shape! 0 0 4 2 1)
  (define-shape! 1 0 2 1 4)
  (define-shape! 2 0 1 4 2)
  (define-shape! 3 0 2 4 1)
  (define-shape! 4 0 4 1 2)
  (define-shape! 5 0 1 2 4)
  (define-shape! 6 1 3 1 1)
  (define-shape! 7 1 1 3 1)
  (define-shape! 8 1 1 1 3)
  (define-shape! 9 2 2 2 1)
  (define-shape! 10 2 2 1 2)
  (define-shape! 11 2 1 2 2)
  (define-shape! 12 3 2 2 2)
  (vector-set! blocks-left 0 13)
  (vector-set! blocks-left 1 3)
  (vector-set! blocks-left 2 1)
  (vector-set! blocks-left 3 1)
  (set! trials 0)
  (and (solve! (place! 0 (cell 1 1 1))) trials))

(let ((inner-side (opaque 5)))
  (check-answer (repeat (benchmark-size 200) (lambda () (puzzle inner-side))) 2005)) ;> ok
