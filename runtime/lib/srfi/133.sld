;;; The vector library.

(define-library (srfi 133)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-cumulate vector-index vector-index-right vector-skip vector-skip-right
          vector-binary-search vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector
          vector->string string->vector)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec vectors)
          (rename (schemec mapping) (reverse-list->vector fill-from-end)))
  (begin
    ;; Defines a procedure that goes through a range from `first` by `step`. At each index it stores
    ;; the first value of `f`, and the other values are the next seeds.
    (define-syntax define-unfold!
      (syntax-rules ()
        ((_ (name start end) first step)
         (define name
           (case-lambda
             ((f v start end)
              (check-range start end (vector-length v))
              (do ((left (%fx- end start) (%fx- left 1))
                   (index first (%fx+ index step)))
                  ((%fx<= left 0))
                (let-values (((element) (f index))) (vector-set! v index element))))
             ((f v start end seed)
              (check-range start end (vector-length v))
              (let loop ((left (%fx- end start)) (index first) (seed seed))
                (when (%fx< 0 left)
                  (let-values (((element seed) (f index seed)))
                    (vector-set! v index element)
                    (loop (%fx- left 1) (%fx+ index step) seed)))))
             ((f v start end . seeds) (name (with-seeds-in-list f) v start end seeds)))))))

    (define (with-seeds-in-list f)
      (lambda (index seeds)
        (let* ((results (%apply f index seeds))
               (all (let-values ((all results)) all))
               (count (%fx+ (length seeds) 1)))
          (unless (%eq? (length all) count) (%fail "~a values" results count))
          (%values (car all) (cdr all)))))

    (define-unfold! (vector-unfold! start end) start 1)
    (define-unfold! (vector-unfold-right! start end) (%fx- end 1) -1)

    (define-syntax define-unfold
      (syntax-rules ()
        ((_ name fill!)
         (define name
           (case-lambda
             ((f count) (let ((v (make-vector count))) (fill! f v 0 count) v))
             ((f count seed) (let ((v (make-vector count))) (fill! f v 0 count seed) v))
             ((f count . seeds) (let ((v (make-vector count))) (%apply fill! f v 0 count seeds) v)))))))

    (define-unfold vector-unfold vector-unfold!)
    (define-unfold vector-unfold-right vector-unfold-right!)

    (define (vector-swap! v i j)
      (let ((x (vector-ref v i)) (y (vector-ref v j)))
        (vector-set! v i y)
        (vector-set! v j x)))

    (define-ranged (vector-reverse! v) (start end (vector-length v))
      (do ((i start (%fx+ i 1))
           (j (%fx- end 1) (%fx- j 1)))
          ((%fx<= j i))
        (vector-swap! v i j)))

    (define-ranged (vector-reverse-copy v) (start end (vector-length v))
      (let ((copy (vector-copy v start end)))
        (vector-reverse! copy)
        copy))

    (define-ranged (vector-reverse-copy! to at from) (start end (vector-length from))
      (vector-copy! to at from start end)
      (vector-reverse! to at (%fx+ at (%fx- end start))))

    (define (vector-concatenate vectors)
      (%apply vector-append vectors))

    (define (vector-append-subvectors . ranges)
      (vector-concatenate
       (let recur ((rest ranges))
         (cond ((null? rest) '())
               ((or (null? (cdr rest)) (null? (cddr rest)))
                (%fail "a vector, a start and an end" rest))
               (else (cons (vector-copy (car rest) (cadr rest) (car (cddr rest)))
                           (recur (cdr (cddr rest)))))))))

    (define (vector-empty? v)
      (%eq? (vector-length v) 0))

    (define (vector= same? . vectors)
      (define (same-vectors? a b)
        (and (%eq? (vector-length a) (vector-length b))
             (let loop ((index 0))
               (or (%fx<= (vector-length a) index)
                   (and (same? (vector-ref a index) (vector-ref b index)) (loop (%fx+ index 1)))))))
      (let loop ((rest vectors))
        (or (null? rest)
            (null? (cdr rest))
            (and (same-vectors? (car rest) (cadr rest)) (loop (cdr rest))))))

    ;; Defines a procedure of `f`, some arguments and one or more vectors, the first of which is
    ;; `v`. In its forms, `count` is the least of their lengths, and (call before ... index) calls
    ;; `f` on `before ...` and the elements at that index.
    (define-syntax define-over-vectors
      (syntax-rules ()
        ((_ (name f argument ... v) count (call before ...) form ...)
         (define name
           (case-lambda
             ((f argument ... v)
              (let ((count (vector-length v))
                    (call (lambda (before ... index) (f before ... (vector-ref v index)))))
                form ...))
             ((f argument ... v . more)
              (let ((count (shortest-length vector-length v more))
                    (call (lambda (before ... index)
                            (%apply f before ... (elements-at vector-ref (cons v more) index)))))
                form ...)))))))

    (define-over-vectors (vector-fold f initial v) count (call state)
      (do ((index 0 (%fx+ index 1))
           (result initial (call result index)))
          ((%fx<= count index) result)))

    (define-over-vectors (vector-fold-right f initial v) count (call state)
      (do ((index (%fx- count 1) (%fx- index 1))
           (result initial (call result index)))
          ((%fx< index 0) result)))

    (define-over-vectors (vector-map! f v) count (call)
      (do ((index 0 (%fx+ index 1)))
          ((%fx<= count index))
        (vector-set! v index (call index))))

    (define-over-vectors (vector-count f v) count (call)
      (do ((index 0 (%fx+ index 1))
           (total 0 (if (call index) (%fx+ total 1) total)))
          ((%fx<= count index) total)))

    (define (first-index found? count)
      (let loop ((index 0))
        (and (%fx< index count) (if (found? index) index (loop (%fx+ index 1))))))

    (define (last-index found? count)
      (let loop ((index (%fx- count 1)))
        (and (%fx<= 0 index) (if (found? index) index (loop (%fx- index 1))))))

    (define-over-vectors (vector-index f v) count (call) (first-index call count))
    (define-over-vectors (vector-index-right f v) count (call) (last-index call count))

    (define-over-vectors (vector-skip f v) count (call)
      (first-index (lambda (index) (%not (call index))) count))

    (define-over-vectors (vector-skip-right f v) count (call)
      (last-index (lambda (index) (%not (call index))) count))

    ;; `vector-any` and `vector-every` call `f` on the last elements in tail position.
    (define-over-vectors (vector-any f v) count (call)
      (and (%fx< 0 count)
           (let loop ((index 0))
             (let ((next (%fx+ index 1)))
               (if (%fx< next count) (or (call index) (loop next)) (call index))))))

    (define-over-vectors (vector-every f v) count (call)
      (or (%eq? count 0)
          (let loop ((index 0))
            (let ((next (%fx+ index 1)))
              (if (%fx< next count) (and (call index) (loop next)) (call index))))))

    (define (vector-cumulate f initial v)
      (let loop ((index 0) (result initial) (results '()))
        (if (%fx< index (vector-length v))
            (let ((result (f result (vector-ref v index))))
              (loop (%fx+ index 1) result (cons result results)))
            (fill-from-end results index))))

    (define (vector-binary-search v wanted compare)
      (let loop ((low 0) (high (vector-length v)))
        (and (%fx< low high)
             (let* ((middle (%fx-shift-right (%fx+ low high) 1))
                    (order (compare (vector-ref v middle) wanted)))
               (cond ((%< order 0) (loop (%fx+ middle 1) high))
                     ((%< 0 order) (loop low middle))
                     (else middle))))))

    (define (vector-partition inside? v)
      (let loop ((index 0) (inside '()) (outside '()))
        (if (%fx< index (vector-length v))
            (let ((element (vector-ref v index)))
              (if (inside? element)
                  (loop (%fx+ index 1) (cons element inside) outside)
                  (loop (%fx+ index 1) inside (cons element outside))))
            (%values (fill-from-end (append outside inside) index) (length inside)))))

    (define-ranged (reverse-vector->list v) (start end (vector-length v))
      (do ((index start (%fx+ index 1))
           (result '() (cons (vector-ref v index) result)))
          ((%fx<= end index) result)))

    (define (reverse-list->vector list)
      (fill-from-end list (length list)))))
