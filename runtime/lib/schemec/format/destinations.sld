;;; The arguments that every `format` takes: an optional destination, and then a control string.

(define-library (schemec format destinations)
  (export define-format)
  (import (schemec syntax) (schemec ports))
  (begin
    ;; `expand` takes a control string and a list of arguments, and gives the text. `send` takes the
    ;; control string, that text and a port.
    (define-syntax define-format
      (syntax-rules ()
        ((_ name expand send)
         (define (name first . more)
           (cond ((%string? first) (expand first more))
                 ((%not (or (%boolean? first) (output-port? first)))
                  (%fail "a control string, a boolean or an output port" first))
                 ((%null? more) (%fail "a control string after the destination" first))
                 (else (let ((text (expand (%car more) (%cdr more))))
                         (if first
                             (send (%car more) text (if (%eq? first #t) (current-output) first))
                             text))))))))))
