;; SRFI 133, apart from what R7RS has too.
;> ok
(import (scheme base) (srfi 133) (test check))

(define (after change!)
  (let ((v (vector 1 2 3 4 5)))
    (change! v)
    v))

(define (count-up index n) (values (cons index n) (+ n 1)))

(check (vector-unfold - 3) => '#(0 -1 -2))
(check (vector-unfold count-up 2 10) => '#((0 . 10) (1 . 11)))
(check (vector-unfold (lambda (index a b) (values a b (+ a b))) 6 0 1) => '#(0 1 1 2 3 5))
(check (vector-unfold-right count-up 2 10) => '#((0 . 11) (1 . 10)))
(check (after (lambda (v) (vector-unfold! - v 1 3))) => '#(1 -1 -2 4 5))
(check (after (lambda (v) (vector-unfold-right! count-up v 3 5 0))) => '#(1 2 3 (3 . 1) (4 . 0)))

;; `f` must give an element and one value for each seed, and no more.
(define (giving count) (lambda arguments (apply values (make-list count 0))))
(define (filling unfold!) (lambda (f count . seeds) (apply unfold! f (make-vector count) 0 count seeds)))
(for-each (lambda (unfold)
            (do ((seeds 0 (+ seeds 1))) ((= seeds 4))
              (do ((count 0 (+ count 1))) ((= count 6))
                (unless (= count (+ seeds 1))
                  (check-error (apply unfold (giving count) 1 (make-list seeds 0))
                               (string-append "expected " (number->string (+ seeds 1)) " value"))))))
          (list vector-unfold vector-unfold-right (filling vector-unfold!) (filling vector-unfold-right!)))
(check (vector-unfold (giving 0) 0 1 2) => '#())
;; A procedure that is mapped for its effect may return nothing.
(check (vector-length (vector-map (giving 0) '#(1 2))) => 2)

;; A second return from `f` goes on with the seeds that it gives.
(let* ((again #f)
       (v (vector-unfold (lambda (index n) (when (= index 1) (call/cc (lambda (k) (set! again k)))) (values n (+ n 1)))
                         4
                         10)))
  (check v => '#(10 11 12 13))
  (when again (let ((k again)) (set! again #f) (k #f))))

(check (list (vector-reverse-copy '#(1 2 3)) (vector-reverse-copy '#(1 2 3) 1)) => '(#(3 2 1) #(3 2)))
(check (vector-concatenate '(#(1) #() #(2 3))) => '#(1 2 3))
(check (vector-append-subvectors '#(1 2 3) 0 2 '#(4 5) 1 2) => '#(1 2 5))
(check-error (vector-append-subvectors '#(1) 0) "expected a vector, a start and an end")

(check (map vector-empty? '(#() #(1))) => '(#t #f))
(check (list (vector= =) (vector= = '#(1) '#(1.) '#(1)) (vector= = '#(1) '#(1 2)) (vector= = '#(1) '#(2)))
       => '(#t #t #f #f))

(check (list (vector-fold list 0 '#(1 2)) (vector-fold list 0 '#(1 2) '#(a))) => '(((0 1) 2) (0 1 a)))
(check (vector-fold-right list 0 '#(1 2 3) '#(a b)) => '((0 2 b) 1 a))
(check (after (lambda (v) (vector-map! - v))) => '#(-1 -2 -3 -4 -5))
(check (after (lambda (v) (vector-map! * v v))) => '#(1 4 9 16 25))
(check (list (vector-count odd? '#(1 2 3)) (vector-count < '#(1 5 1) '#(2 2))) => '(2 1))
(check (list (vector-cumulate + 10 '#(1 2 3)) (vector-cumulate + 0 '#())) => '(#(11 13 16) #()))

(define searches (list vector-index vector-index-right vector-skip vector-skip-right))
(check (map (lambda (search) (search odd? '#(2 1 4 3 6))) searches) => '(1 3 0 4))
(check (map (lambda (search) (search < '#(1 2) '#(2 3))) searches) => '(0 1 #f #f))
(check (map (lambda (n) (vector-binary-search '#(1 3 5 7) n -)) '(0 1 4 5 7 8)) => '(#f 0 #f 2 3 #f))
(check (list (vector-any odd? '#()) (vector-any odd? '#(2 4)) (vector-any memv '#(1 2) '#((3) (2))))
       => '(#f #f (2)))
(check (list (vector-every odd? '#()) (vector-every odd? '#(2 1)) (vector-every + '#(1 2) '#(3 4)))
       => '(#t #f 6))
(check (call-with-values (lambda () (vector-partition even? '#(1 2 3 4 5))) list) => '(#(2 4 1 3 5) 2))

(check (after (lambda (v) (vector-swap! v 0 4))) => '#(5 2 3 4 1))
(check (after vector-reverse!) => '#(5 4 3 2 1))
(check (after (lambda (v) (vector-reverse! v 1 3))) => '#(1 3 2 4 5))
(check (after (lambda (v) (vector-reverse-copy! v 1 v 0 3))) => '#(1 3 2 1 5))
(check-error (vector-swap! (vector 1) 0 1) "vector-swap!: expected an index below 1, found 1")

(check (list (reverse-vector->list '#(1 2 3) 1) (reverse-list->vector '(1 2)) (reverse-list->vector '()))
       => '((3 2) #(2 1) #()))

(checks-passed)
