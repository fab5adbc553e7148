;;; Copying, cutting, joining and converting numeric vectors. Each range has been checked.

(define-library (schemec numeric-vectors shapes)
  (export copy copy! reverse-copy reverse-copy! reverse! swap! concatenate append-subvectors
          take take-right drop drop-right segment reversed-list from-reversed-list to-vector from-vector)
  (import (schemec syntax) (schemec arguments) (only (schemec lists) reverse)
          (schemec numeric-vectors types) (schemec numeric-vectors basics))
  (begin
    (define (copy! type to at from start end)
      (check-room at (%fx- end start) (length-of type to))
      (let ((size (element-bytes type)))
        (%raw-copy! to (%fx* at size) from (%fx* start size) (%fx* end size))))

    (define (copy type vector start end)
      (let ((result (allocate type (%fx- end start))))
        (copy! type result 0 vector start end)
        result))

    (define (swap! type vector i j)
      (let ((first (element-of type vector i))
            (second (element-of type vector j)))
        (set-element! type vector i second)
        (set-element! type vector j first)))

    (define (reverse! type vector start end)
      (do ((low start (%fx+ low 1))
           (high (%fx- end 1) (%fx- high 1)))
          ((%fx<= high low))
        (swap! type vector low high)))

    (define (reverse-copy! type to at from start end)
      (copy! type to at from start end)
      (reverse! type to at (%fx+ at (%fx- end start))))

    (define (reverse-copy type vector start end)
      (let ((result (allocate type (%fx- end start))))
        (reverse-copy! type result 0 vector start end)
        result))

    (define (concatenate type vectors)
      (let ((total (walk-list (pair vectors) ((total 0 (%fx+ total (length-of type (%car pair))))) total)))
        (do ((result (allocate type total))
             (rest vectors (%cdr rest))
             (at 0 (%fx+ at (length-of type (%car rest)))))
            ((%null? rest) result)
          (copy! type result at (%car rest) 0 (length-of type (%car rest))))))

    (define (append-subvectors type arguments)
      (let loop ((rest arguments) (parts '()))
        (cond ((%null? rest) (concatenate type (reverse parts)))
              ((or (%null? (%cdr rest)) (%null? (%cdr (%cdr rest))))
               (%fail "a vector, a start and an end" rest))
              (else (let ((vector (%car rest)) (start (%car (%cdr rest))) (end (%car (%cdr (%cdr rest)))))
                      (check-range start end (length-of type vector))
                      (loop (%cdr (%cdr (%cdr rest))) (%cons (copy type vector start end) parts)))))))

    ;; Gives the number of elements besides the `count` that are taken or dropped.
    (define (others type vector count)
      (let ((length (length-of type vector)))
        (unless (and (%fx<= 0 count) (%fx<= count length)) (%fail "a count from 0 to ~a" count length))
        (%fx- length count)))

    (define (take type vector count) (others type vector count) (copy type vector 0 count))
    (define (drop-right type vector count) (copy type vector 0 (others type vector count)))

    (define (drop type vector count)
      (copy type vector count (%fx+ count (others type vector count))))

    (define (take-right type vector count)
      (drop type vector (others type vector count)))

    (define (segment type vector size)
      (unless (%fx< 0 size) (%fail "a size of 1 or more" size))
      (let ((length (length-of type vector)))
        (let loop ((start 0) (parts '()))
          (if (%fx< start length)
              (let ((end (if (%fx< size (%fx- length start)) (%fx+ start size) length)))
                (loop end (%cons (copy type vector start end) parts)))
              (reverse parts)))))

    (define (reversed-list type vector start end)
      (do ((index start (%fx+ index 1))
           (result '() (%cons (element-of type vector index) result)))
          ((%fx<= end index) result)))

    (define (from-reversed-list type elements) (from-list type (reverse elements)))

    (define (to-vector type vector start end)
      (do ((result (%make-vector (%fx- end start) 0))
           (index start (%fx+ index 1)))
          ((%fx<= end index) result)
        (%vector-set! result (%fx- index start) (element-of type vector index))))

    (define (from-vector type vector start end)
      (do ((result (allocate type (%fx- end start)))
           (index start (%fx+ index 1)))
          ((%fx<= end index) result)
        (set-element! type result (%fx- index start) (%vector-ref vector index))))))
