;;; Measuring text in the columns of a terminal.

(define-library (srfi 159 unicode)
  (export as-unicode unicode-terminal-width)
  (import (scheme base) (schemec show sequences))
  (begin
    (define (unicode-terminal-width string)
      (define end (string-length string))
      (define (at? index char) (and (< index end) (eq? (string-ref string index) char)))
      (define (after-escape index)
        (cond ((= index end) end)
              ((char<=? #\@ (string-ref string index) #\~) (+ index 1))
              (else (after-escape (+ index 1)))))
      (let loop ((index 0) (width 0))
        (cond ((= index end) width)
              ((and (at? index #\escape) (at? (+ index 1) #\[))
               (loop (after-escape (+ index 2)) width))
              (else (loop (+ index 1) (+ width (%char-width (string-ref string index))))))))

    (define (as-unicode . objects)
      (with ((string-width unicode-terminal-width)) (each-in-list objects)))))
