;;; Formatters that color their output with ANSI escapes.

(define-library (srfi 159 color)
  (export as-black as-red as-green as-yellow as-blue as-magenta as-cyan as-white
          as-bold as-underline)
  (import (scheme base) (schemec show sequences))
  (begin
    (define reset 0)
    (define (color? code) (>= code 30))
    (define (escape code) (string-append "\x1B;[" (number->string code) "m"))

    ;; One color replaces another, but anything else is undone only by starting afresh. `outer` has
    ;; the codes that are in force around this one, the innermost first.
    (define (undo code outer)
      (let search ((rest outer))
        (cond ((null? rest) (joined escape (cons reset (reverse outer))))
              ((and (color? code) (color? (car rest))) (escape (car rest)))
              (else (search (cdr rest))))))

    (define (styled code objects)
      (fn (ansi-codes)
        (let ((outer (or ansi-codes '())))
          (each (escape code)
                (with ((ansi-codes (cons code outer))) (each-in-list objects))
                (undo code outer)))))

    (define (as-bold . objects) (styled 1 objects))
    (define (as-underline . objects) (styled 4 objects))
    (define (as-black . objects) (styled 30 objects))
    (define (as-red . objects) (styled 31 objects))
    (define (as-green . objects) (styled 32 objects))
    (define (as-yellow . objects) (styled 33 objects))
    (define (as-blue . objects) (styled 34 objects))
    (define (as-magenta . objects) (styled 35 objects))
    (define (as-cyan . objects) (styled 36 objects))
    (define (as-white . objects) (styled 37 objects))))
