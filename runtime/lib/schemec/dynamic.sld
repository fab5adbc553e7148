;;; The dynamic environment, which a continuation restores: the calls of `dynamic-wind` that
;;; control is inside, and the exception handlers.

(define-library (schemec dynamic)
  (export current-wind current-handlers set-handlers! enter-environment!
          dynamic-wind unwind-all check-procedure)
  (import (schemec syntax))
  (begin
    (define-syntax check-procedure
      (syntax-rules ()
        ((_ variable) (unless (%procedure? variable) (%fail "a procedure" variable)))))

    ;; A wind records one call of `dynamic-wind`. `outer` is the wind around it, or #f.
    (define-record-type wind
      (make-wind before after handlers outer depth)
      wind?
      (before wind-before)
      (after wind-after)
      (handlers wind-handlers)
      (outer wind-outer)
      (depth wind-depth))

    (define innermost #f)

    ;; The exception handlers that are in effect are listed with the innermost first.
    (define handlers '())

    (define current-wind (%open-coded (lambda () innermost)))
    (define current-handlers (%open-coded (lambda () handlers)))
    (define set-handlers! (%open-coded (lambda (new) (set! handlers new))))

    (define enter-environment!
      (%open-coded
       (lambda (wind its-handlers)
         (unless (%eq? wind innermost) (wind-to! wind))
         (unless (%eq? its-handlers handlers) (set! handlers its-handlers)))))

    (define (depth wind)
      (if wind (wind-depth wind) 0))

    ;; Runs the thunks on the way to `target`, each with the handlers of its `dynamic-wind`.
    (define (wind-to! target)
      (cond ((%eq? target innermost))
            ((%fx< (depth innermost) (depth target))
             (wind-to! (wind-outer target))
             (set! handlers (wind-handlers target))
             ((wind-before target))
             (set! innermost target))
            (else
             (let ((left innermost))
               (set! innermost (wind-outer left))
               (set! handlers (wind-handlers left))
               ((wind-after left))
               (wind-to! target)))))

    (define (unwind-all)
      (wind-to! #f))

    (define (dynamic-wind before thunk after)
      (check-procedure before)
      (check-procedure thunk)
      (check-procedure after)
      (before)
      (let ((outer innermost))
        (set! innermost (make-wind before after handlers outer (%fx+ (depth outer) 1)))
        (let ((results (thunk)))
          (set! innermost outer)
          (after)
          results)))))
