;;; The host: the program inside `schemec` that has every built-in library. It expands the programs
;;; that use procedural macros, and is the evaluator of the REPL.

(define-library (schemec host)
  (export main)
  (import (schemec syntax) (schemec eval compile) (schemec eval globals) (schemec eval jobs)
          (schemec gensym) (schemec host failures) (schemec host repl) (schemec host tracing))
  (begin
    (define (main)
      (let ((session (%start-host (take-manifest!))))
        (extend-compiler! examine-syntax compile-traced)
        (describe-failures-with! describe-failure)
        (if session
            (run-repl (%car session) (%cdr session))
            (begin (keep-gensyms-apart!) (served (%expand-program (current-cells)))))))))
