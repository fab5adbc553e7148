;;; The work of the benchmark format. Whoever includes it defines `basic-format`, which needs only
;;; ~a, ~s and ~%, and `full-format`. Both take a destination.

(define names (list->vector (opaque '("bolt" "washer" "flange" "grommet" "spring" "axle" "cog"))))
(define kinds (list->vector (opaque '(metal rubber plastic))))
(define lines-per-round 1000)

(define (add-line port n)
  (let ((name (vector-ref names (remainder n 7)))
        (kind (vector-ref kinds (remainder n 3))))
    (basic-format port "item ~a: ~a of ~a~%" n name kind)
    (basic-format port "~s~%" (list kind n (basic-format #f "~a-~a" name (* n n))))
    (full-format port "~10a|~6d|~8,2f|~4,'0b|~{~a~^, ~}~%"
                 name (* n 37) (/ n 7.) (remainder n 16) (list kind name n))))

(define (report)
  (let ((port (open-output-string)))
    (do ((n 0 (+ n 1)))
        ((= n lines-per-round) (get-output-string port))
      (add-line port n))))

(define (checksum text)
  (do ((index 0 (+ index 1))
       (sum 0 (remainder (+ (* sum 31) (char->integer (string-ref text index))) 1000003)))
      ((= index (string-length text)) sum)))

(check-answer (checksum (repeat (benchmark-size 200) report)) 658711)
