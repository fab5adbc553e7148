;;; Vectors. A new one is first filled with one of its own elements, so that the analysis sees
;;; no value in it that it will not hold.

(define-library (schemec vectors)
  (export vector? make-vector vector vector-length vector-ref vector-set!
          vector->list list->vector vector->string string->vector
          vector-copy vector-copy! vector-append vector-fill!)
  (import (schemec syntax) (schemec arguments) (only (schemec lists) length))
  (begin
    (define vector? (%open-coded (lambda (x) (%vector? x))))
    (define vector-length (%open-coded (lambda (vector) (%vector-length vector))))
    (define vector-ref (%open-coded (lambda (vector index) (%vector-ref vector index))))
    (define vector-set! (%open-coded (lambda (vector index x) (%vector-set! vector index x))))

    (define make-vector
      (%open-coded
       (case-lambda
         ((count) (%make-vector count 0))
         ((count fill) (%make-vector count fill)))))

    (define vector
      (%open-coded
       (lambda elements (%if-open (%apply-primitive %vector elements) (list->vector elements)))))

    (define-ranged (vector->list vector) (start end (%vector-length vector))
      (do ((index (%fx- end 1) (%fx- index 1))
           (result '() (%cons (%vector-ref vector index) result)))
          ((%fx< index start) result)))

    (define (list->vector list)
      (let ((count (length list)))
        (if (%pair? list)
            (let ((result (%make-vector count (%car list))))
              (do ((index 1 (%fx+ index 1))
                   (rest (%cdr list) (%cdr rest)))
                  ((%not (%pair? rest)) result)
                (%vector-set! result index (%car rest))))
            (%vector))))

    (define-syntax convert
      (syntax-rules ()
        ((_ (ref from start end) make put!)
         (let ((to (make (%fx- end start) #\space)))
           (do ((index start (%fx+ index 1)))
               ((%fx<= end index) to)
             (put! to (%fx- index start) (ref from index)))))))

    (define-ranged (vector->string vector) (start end (%vector-length vector))
      (convert (%vector-ref vector start end) %make-string %string-set!))

    (define-ranged (string->vector string) (start end (%string-length string))
      (convert (%string-ref string start end) %make-vector %vector-set!))

    (define-ranged (vector-copy vector) (start end (%vector-length vector))
      (if (%fx< start end) (%subvector vector start end (%some-element vector)) (%vector)))

    (define-ranged (vector-copy! to at from) (start end (%vector-length from))
      (check-room at (%fx- end start) (%vector-length to))
      (when (%fx< start end) (%vector-copy! to at from start end (%some-element from))))

    (define (vector-append . vectors)
      (let ((total (do ((rest vectors (%cdr rest))
                        (total 0 (%fx+ total (%vector-length (%car rest)))))
                       ((%null? rest) total))))
        (let skip-empty ((rest vectors))
          (cond ((%null? rest) (%vector))
                ((%eq? (%vector-length (%car rest)) 0) (skip-empty (%cdr rest)))
                (else
                 (let ((result (%make-vector total (%vector-ref (%car rest) 0))))
                   (do ((rest rest (%cdr rest))
                        (at 0 (%fx+ at (%vector-length (%car rest)))))
                       ((%null? rest) result)
                     (vector-copy! result at (%car rest)))))))))

    (define-ranged (vector-fill! vector fill) (start end (%vector-length vector))
      (%vector-fill! vector start end fill))))
