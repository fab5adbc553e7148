;;; Formatting by combinators: all but columns, color and the widths of Unicode.

(define-library (srfi 159 base)
  (export show displayed written written-simply pretty pretty-simply escaped maybe-escaped
          numeric numeric/comma numeric/si numeric/fitted nl fl space-to tab-to nothing
          each each-in-list joined joined/prefix joined/suffix joined/last joined/dot joined/range
          padded padded/right padded/both trimmed trimmed/right trimmed/both trimmed/lazy
          fitted fitted/right fitted/both fn with with! forked call-with-output)
  (import (scheme base) (only (schemec unicode) char-whitespace?)
          (schemec show state) (schemec show sequences) (schemec show fitting)
          (schemec show numbers) (schemec show data) (schemec show pretty))
  (begin
    (define (show-on port objects)
      (run-formatter (new-state port `((writer . ,written) (radix . 10) (pad-char . #\space)
                                       (width . 78) (ellipsis . "")
                                       (word-separator? . ,char-whitespace?)))
                     (each-in-list objects))
      (if #f #f))

    (define (show destination . objects)
      (cond ((not destination)
             (let ((port (open-output-string)))
               (show-on port objects)
               (get-output-string port)))
            ((eq? destination #t) (show-on (current-output-port) objects))
            ((output-port? destination) (show-on destination objects))
            (else (%fail "an output port or a boolean" destination))))))
