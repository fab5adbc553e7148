;;; Sorting. Every sort is the same stable merge sort, and a list is sorted as a vector.

(define-library (srfi 132)
  (export list-sorted? vector-sorted?
          list-sort (rename list-sort list-stable-sort)
          list-sort! (rename list-sort! list-stable-sort!)
          vector-sort (rename vector-sort vector-stable-sort)
          vector-sort! (rename vector-sort! vector-stable-sort!)
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec vectors))
  (begin
    (define (list-sorted? less? list)
      (walk-list (pair list) ()
                 ((and (pair? (cdr pair)) (less? (cadr pair) (car pair))) #f)
                 #t))

    (define-ranged (vector-sorted? less? v) (start end (vector-length v))
      (let loop ((index (%fx+ start 1)))
        (or (%fx<= end index)
            (and (%not (less? (vector-ref v index) (vector-ref v (%fx- index 1))))
                 (loop (%fx+ index 1))))))

    (define (list-merge less? a b)
      (let loop ((a a) (b b) (merged '()))
        (cond ((%not (more? a)) (append-reverse merged b))
              ((%not (more? b)) (append-reverse merged a))
              ((less? (car b) (car a)) (loop a (cdr b) (cons (car b) merged)))
              (else (loop (cdr a) b (cons (car a) merged))))))

    ;; Each loop follows a run of one list, whose latest pair is `last`. A pair is written only
    ;; where a run ends.
    (define (list-merge! less? a b)
      (define (follow-a last a b)
        (cond ((%not (more? a)) (set-cdr! last b))
              ((less? (car b) (car a)) (set-cdr! last b) (follow-b b a (cdr b)))
              (else (follow-a a (cdr a) b))))
      (define (follow-b last a b)
        (cond ((%not (more? b)) (set-cdr! last a))
              ((less? (car b) (car a)) (follow-b b a (cdr b)))
              (else (set-cdr! last a) (follow-a a (cdr a) b))))
      (cond ((%not (more? a)) b)
            ((%not (more? b)) a)
            ((less? (car b) (car a)) (follow-b b a (cdr b)) b)
            (else (follow-a a (cdr a) b) a)))

    ;; Merges two ranges into `to` from index `at`.
    (define (merge! less? to at a i a-end b j b-end)
      (let loop ((at at) (i i) (j j))
        (cond ((%fx<= a-end i) (vector-copy! to at b j b-end))
              ((%fx<= b-end j) (vector-copy! to at a i a-end))
              (else
               (let ((x (vector-ref a i)) (y (vector-ref b j)))
                 (cond ((less? y x) (vector-set! to at y) (loop (%fx+ at 1) i (%fx+ j 1)))
                       (else (vector-set! to at x) (loop (%fx+ at 1) (%fx+ i 1) j))))))))

    ;; Binds and checks the optional ranges of the vectors `a` and `b`, given in the list `bounds`.
    (define-syntax with-two-ranges
      (syntax-rules ()
        ((_ bounds (a a-start a-end) (b b-start b-end) form ...)
         (let* ((a-start (bound-or bounds 0 0))
                (a-end (bound-or bounds 1 (vector-length a)))
                (b-start (bound-or bounds 2 0))
                (b-end (bound-or bounds 3 (vector-length b))))
           (unless (%fx<= (length bounds) 4) (%fail "at most four bounds" bounds))
           (check-range a-start a-end (vector-length a))
           (check-range b-start b-end (vector-length b))
           form ...))))

    (define (bound-or bounds index default)
      (if (%fx< index (length bounds)) (list-ref bounds index) default))

    (define (vector-merge less? a b . bounds)
      (with-two-ranges bounds (a a-start a-end) (b b-start b-end)
        (let ((to (vector-append (vector-copy a a-start a-end) (vector-copy b b-start b-end))))
          (merge! less? to 0 a a-start a-end b b-start b-end)
          to)))

    (define vector-merge!
      (case-lambda
        ((less? to a b) (vector-merge! less? to a b 0))
        ((less? to a b at . bounds)
         (with-two-ranges bounds (a a-start a-end) (b b-start b-end)
           (check-room at (%fx+ (%fx- a-end a-start) (%fx- b-end b-start)) (vector-length to))
           (merge! less? to at a a-start a-end b b-start b-end)))))

    (define most-for-insertion 6)

    (define (insertion-sort! less? v start end)
      (do ((next (%fx+ start 1) (%fx+ next 1)))
          ((%fx<= end next))
        (let ((x (vector-ref v next)))
          (let shift ((hole next))
            (if (and (%fx< start hole) (less? x (vector-ref v (%fx- hole 1))))
                (begin (vector-set! v hole (vector-ref v (%fx- hole 1)))
                       (shift (%fx- hole 1)))
                (vector-set! v hole x))))))

    ;; Gives a sorted copy of a range. Two copies take turns as the source and target of a merge.
    (define-ranged (vector-sort less? v) (start end (vector-length v))
      (let ((sorted (vector-copy v start end)))
        (let sort! ((to sorted) (from (vector-copy sorted)) (low 0) (high (%fx- end start)))
          (if (%fx<= (%fx- high low) most-for-insertion)
              (insertion-sort! less? to low high)
              (let ((middle (%fx-shift-right (%fx+ low high) 1)))
                (sort! from to low middle)
                (sort! from to middle high)
                (merge! less? to low from low middle from middle high))))
        sorted))

    (define-ranged (vector-sort! less? v) (start end (vector-length v))
      (vector-copy! v start (vector-sort less? v start end)))

    (define (list-sort less? list)
      (vector->list (vector-sort less? (list->vector list))))

    (define (list-sort! less? list)
      (let ((sorted (vector-sort less? (list->vector list))))
        (do ((rest list (cdr rest))
             (index 0 (%fx+ index 1)))
            ((null? rest) list)
          (set-car! rest (vector-ref sorted index)))))

    (define (list-delete-neighbor-dups same? list)
      (walk-list (pair list)
                 ((kept '() (if (and (pair? kept) (same? (car kept) (car pair)))
                                kept
                                (cons (car pair) kept))))
                 (reverse kept)))

    (define (list-delete-neighbor-dups! same? list)
      (define (keep! last pair)
        (unless (%eq? (cdr last) pair) (set-cdr! last pair))
        pair)
      (when (more? list)
        (walk-list (pair list (cdr list))
                   ((last list (if (same? (car last) (car pair)) last (keep! last pair))))
                   (keep! last '())))
      list)

    (define-ranged (vector-delete-neighbor-dups! same? v) (start end (vector-length v))
      (let loop ((kept-end start) (index start))
        (cond ((%fx<= end index) kept-end)
              ((and (%fx< start kept-end) (same? (vector-ref v (%fx- kept-end 1)) (vector-ref v index)))
               (loop kept-end (%fx+ index 1)))
              (else (vector-set! v kept-end (vector-ref v index))
                    (loop (%fx+ kept-end 1) (%fx+ index 1))))))

    (define-ranged (vector-delete-neighbor-dups same? v) (start end (vector-length v))
      (let ((copy (vector-copy v start end)))
        (vector-copy copy 0 (vector-delete-neighbor-dups! same? copy))))

    (define (swap! v i j)
      (let ((x (vector-ref v i)))
        (vector-set! v i (vector-ref v j))
        (vector-set! v j x)))

    ;; Quickselect: leaves at `target` what belongs there, with nothing greater before it and nothing
    ;; less after. The pivots are pseudo-random, from Park and Miller's generator.
    (define (place! less? v target start end)
      (let narrow ((low start) (high end) (seed 1))
        (when (%fx< (%fx+ low 1) high)
          (let ((seed (%fx-remainder (%fx* seed 48271) 2147483647)))
            (swap! v low (%fx+ low (%fx-remainder seed (%fx- high low))))
            (let ((pivot (vector-ref v low)))
              (let split ((same-start low) (index (%fx+ low 1)) (same-end high))
                (cond ((%fx<= same-end index)
                       (cond ((%fx< target same-start) (narrow low same-start seed))
                             ((%fx<= same-end target) (narrow same-end high seed))))
                      ((less? (vector-ref v index) pivot)
                       (swap! v same-start index)
                       (split (%fx+ same-start 1) (%fx+ index 1) same-end))
                      ((less? pivot (vector-ref v index))
                       (swap! v index (%fx- same-end 1))
                       (split same-start index (%fx- same-end 1)))
                      (else (split same-start (%fx+ index 1) same-end)))))))))

    (define-ranged (vector-select! less? v rank) (start end (vector-length v))
      (%check (%fx-below? rank (%fx- end start)) "a rank below ~a")
      (place! less? v (%fx+ start rank) start end)
      (vector-ref v (%fx+ start rank)))

    (define-ranged (vector-separate! less? v count) (start end (vector-length v))
      (%check (%fx-below? count (%fx+ (%fx- end start) 1)) "a count below ~a")
      (place! less? v (%fx+ start count) start end))

    (define (average a b)
      (%/ (%+ a b) 2))

    (define (median count ranked if-empty mean)
      (let ((half (%fx-shift-right count 1)))
        (cond ((%eq? count 0) if-empty)
              ((%eq? (%fx-and count 1) 1) (ranked half))
              (else (let* ((lower (ranked (%fx- half 1))) (upper (ranked half)))
                      (mean lower upper))))))

    (define vector-find-median
      (case-lambda
        ((less? v if-empty) (vector-find-median less? v if-empty average))
        ((less? v if-empty mean)
         (let ((copy (vector-copy v)))
           (median (vector-length v) (lambda (rank) (vector-select! less? copy rank)) if-empty mean)))))

    (define vector-find-median!
      (case-lambda
        ((less? v if-empty) (vector-find-median! less? v if-empty average))
        ((less? v if-empty mean)
         (vector-sort! less? v)
         (median (vector-length v) (lambda (rank) (vector-ref v rank)) if-empty mean))))))
