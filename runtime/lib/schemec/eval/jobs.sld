;;; Runs the code that the expander needs for procedural macros, while it waits.
;;;
;;; A job is `#(job code kept)`. Each must be finished, in the reverse order of their starts, however
;;; its code is left.

(define-library (schemec eval jobs)
  (export served examine-syntax describe-failures-with!)
  (import (schemec syntax) (schemec control) (schemec errors)
          (schemec eval compile) (schemec eval globals))
  (begin
    (define (job? reply)
      (and (%vector? reply)
           (%eq? (%vector-length reply) 3)
           (%eq? (%vector-ref reply 0) 'job)))

    (define (finish job outcome)
      (%finish-job outcome (%vector-ref job 2) (current-cells)))

    ;; This makes `#(message culprit backtrace)` of a raised object. Only the host shows those.
    (define describe-failure #f)
    (define (describe-failures-with! describe) (set! describe-failure describe))

    (define left-early '#("its transformer did not return" #f ""))

    ;; Does the jobs that `reply` leads to, and gives the expander's answer. If that is the message of
    ;; an error, and a transformer raised an object, this raises the first such object instead.
    (define (served reply)
      (if (job? reply) (serve reply '()) reply))

    (define (serve reply raised)
      (cond ((job? reply)
             (let-values (((outcome objects) (attempt reply)))
               (serve (finish reply outcome) (if (%null? raised) objects raised))))
            ((and (%string? reply) (%pair? raised)) (raise (%car raised)))
            (else reply)))

    ;; Gives the outcome of `job`, and a list of what it raised.
    (define (attempt job)
      (define is-over #f)
      (dynamic-wind
       (lambda () (when is-over (error "a transformer cannot be entered again once it has been left")))
       (lambda ()
         (let ((results
                (call/cc
                 (lambda (leave)
                   (with-exception-handler
                    (lambda (object)
                      (leave (if describe-failure (describe-failure object) left-early)
                             (%cons object '())))
                    (lambda ()
                      (values (%cons ((compile (%vector-ref job 1)) #f) '()) '())))))))
           (set! is-over #t)
           results))
       (lambda ()
         (unless is-over
           (set! is-over #t)
           (abandon job)))))

    (define (abandon reply)
      (when (job? reply) (abandon (finish reply left-early))))

    ;; Only an expansion can start a job. Any other answer may be data that look like one.
    (define (examine-syntax request first second)
      (let ((reply (%examine-syntax request first second (current-cells))))
        (if (%eq? request 'expand) (served reply) reply)))))
