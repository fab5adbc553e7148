;; Checks that are both compiled and evaluated.

;; A closure from the first time sees the second value, in each form that binds recursively.
(check (let ((again #f) (reader #f))
         (letrec ((n (call/cc (lambda (k) (set! again k) 1))))
           (if reader (reader) (begin (set! reader (lambda () n)) (again 2)))))
       => 2)
(check (let ((again #f) (reader #f))
         (letrec* ((a 1) (n (call/cc (lambda (k) (set! again k) 1))) (m (+ a n)))
           (if reader (reader) (begin (set! reader (lambda () (list n m))) (again 2)))))
       => '(2 3))
(check (let ((again #f) (reader #f))
         (define (both) (list a b))
         (define-values (a b) (call/cc (lambda (k) (set! again k) (values 1 2))))
         (if reader
             (list (reader) (eq? reader both))
             (begin (set! reader both) (again 3 4))))
       => '((3 4) #t))

;; So does a continuation, and a re-entered expression runs the later definitions again.
(check (let ((again #f) (in-body #f) (turn 0))
         (call/cc (lambda (k) (set! again k)))
         (define n (begin (set! turn (+ turn 1)) turn))
         (cond ((not in-body) (if (call/cc (lambda (k) (set! in-body k) #f)) n (again #f)))
               (else (in-body #t))))
       => 2)

;; `letrec` assigns every variable again, and `letrec*` only those from that init on.
(check (let ((again #f))
         (letrec ((a 10) (b (call/cc (lambda (k) (set! again k) 20))) (c 30))
           (if (= b 20) (begin (set! a 0) (set! c 0) (again 21)) (list a b c))))
       => '(10 21 30))
(check (let ((again #f))
         (letrec* ((a 10) (b (call/cc (lambda (k) (set! again k) 20))) (c 30))
           (if (= b 20) (begin (set! a 0) (set! c 0) (again 21)) (list a b c))))
       => '(0 21 30))
(check (let ((redo-a #f) (first-redo-b #f))
         (letrec ((a (call/cc (lambda (k) (set! redo-a k) 1)))
                  (b (call/cc (lambda (k) (set! first-redo-b (or first-redo-b k)) 1))))
           (cond ((= b 2) (list a b))
                 ((= a 1) (redo-a 2))
                 (else (first-redo-b 2)))))
       => '(1 2))

;; The first time through, `letrec` is `letrec*`.
(check (let ((again #f))
         (letrec ((a 1) (b (call/cc (lambda (k) (set! again k) (set! a (+ a 1)) a))))
           (list a b)))
       => '(2 2))

;; Inside a procedure, the record type is made again too.
(check (let remake ((again #f) (old #f))
         (define n (call/cc (lambda (k) (set! again k) 1)))
         (define-record-type cell (make-cell x) cell? (x cell-x))
         (if old
             (list (cell? old) (cell-x (make-cell n)))
             (begin (set! old (make-cell n)) (again 2))))
       => '(#f 2))
