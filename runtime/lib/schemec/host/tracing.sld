;;; Calls of evaluated code that keep a backtrace, stop a runaway recursion, and can be interrupted.

(define-library (schemec host tracing)
  (export compile-traced backtrace forget-calls! on-interrupt!)
  (import (schemec syntax) (schemec errors) (schemec mapping) (schemec eval compile))
  (begin
    (define most-pending-calls 3000000)
    (define calls-between-polls 1000)

    ;; The position of the latest call, and those of the calls that have not returned, latest first.
    (define here #f)
    (define pending '())
    (define depth 0)
    (define calls-until-poll 0)
    (define interrupt (lambda () #f))

    (define (on-interrupt! thunk) (set! interrupt thunk))

    (define (forget-calls!)
      (set! here #f)
      (set! pending '())
      (set! depth 0))

    ;; The text of the backtrace, with a line break before each line.
    (define (backtrace)
      (%format-backtrace (if (and (%pair? pending) (%eq? (%car pending) here))
                             pending
                             (%cons here pending))))

    (define (arrive! position)
      (when position (set! here position))
      (set! calls-until-poll (%fx- calls-until-poll 1))
      (when (%fx< calls-until-poll 0)
        (set! calls-until-poll calls-between-polls)
        (when (%take-interrupt) (interrupt))))

    (define-syntax as-tail-call
      (syntax-rules ()
        ((_ position call) (begin (arrive! position) call))))

    (define-syntax as-pending-call
      (syntax-rules ()
        ((_ position call)
         (let ((outer pending) (outer-depth depth))
           (arrive! position)
           (set! pending (%cons position outer))
           (set! depth (%fx+ outer-depth 1))
           ;; The test is for equality, so that a handler has room to run.
           (when (%eq? depth most-pending-calls)
             (error "the recursion is too deep: the limit on pending calls is" most-pending-calls))
           (let ((result call))
             (set! pending outer)
             (set! depth outer-depth)
             (when position (set! here position))
             result)))))

    (define-syntax define-callers
      (syntax-rules ()
        ((_ call call-with-list as-call)
         (begin
           (define call
             (case-lambda
               ((position f) (as-call position (f)))
               ((position f a) (as-call position (f a)))
               ((position f a b) (as-call position (f a b)))
               ((position f a b c) (as-call position (f a b c)))))
           (define (call-with-list position f arguments)
             (as-call position (%apply f arguments)))))))

    (define-callers tail-call tail-apply as-tail-call)
    (define-callers pending-call pending-apply as-pending-call)

    (define (compile-traced node)
      (node-case node (error "eval has no such node" node)
        ((traced position inner)
         (let ((inner (compile inner)))
           (lambda (frame) (arrive! position) (inner frame))))
        ((traced-call position tail? operator operands)
         (let ((operator (compile operator)) (operands (map compile operands)))
           (if tail?
               (with-operands frame operands
                              (tail-call position (operator frame))
                              (tail-apply position (operator frame)))
               (with-operands frame operands
                              (pending-call position (operator frame))
                              (pending-apply position (operator frame))))))))))
