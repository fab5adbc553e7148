;;; Procedures that other libraries have too, with the further arguments that SRFIs 13 and 152 give
;;; them. Each does all that its namesake does.

(define-library (schemec strings extended)
  (export string-map string-for-each string-upcase string-downcase)
  (import (schemec syntax) (schemec arguments)
          (rename (only (schemec mapping) string-for-each elements-at shortest-length)
                  (string-for-each for-each-in-strings))
          (only (schemec strings characters) string-fold)
          (only (schemec strings building) join-reversed-pieces))
  (begin
    (define-ranged (map-range f string) (start end (%string-length string))
      (join-reversed-pieces
       (string-fold (lambda (char pieces) (%cons (f char) pieces)) '() string start end)))

    (define (map-strings f first more)
      (let ((length (shortest-length (lambda (string) (%string-length string)) first more)))
        (define (chars-at index)
          (elements-at (lambda (string index) (%string-ref string index)) (%cons first more) index))
        (do ((index 0 (%fx+ index 1))
             (pieces '() (%cons (%apply f (chars-at index)) pieces)))
            ((%fx<= length index) (join-reversed-pieces pieces)))))

    (define-ranged (for-each-in-range f string) (start end (%string-length string))
      (do ((index start (%fx+ index 1))) ((%fx<= end index)) (f (%string-ref string index))))

    ;; The first string may be followed by a range, or by more strings.
    (define (range? arguments)
      (and (%number? (%car arguments))
           (or (%null? (%cdr arguments)) (%null? (%cdr (%cdr arguments))))))

    (define string-map
      (case-lambda
        ((f string) (map-range f string))
        ((f string . more)
         (if (range? more) (%apply map-range f string more) (map-strings f string more)))))

    (define string-for-each
      (case-lambda
        ((f string) (for-each-in-range f string))
        ((f string . more)
         (if (range? more)
             (%apply for-each-in-range f string more)
             (%apply for-each-in-strings f string more)))))

    (define (part string start end)
      (if (%eq? (%fx- end start) (%string-length string)) string (%substring string start end)))

    (define-ranged (string-upcase string) (start end (%string-length string))
      (%string-upcase (part string start end)))

    (define-ranged (string-downcase string) (start end (%string-length string))
      (%string-downcase (part string start end)))))
