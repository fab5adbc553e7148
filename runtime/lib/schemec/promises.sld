;;; Promises.

(define-library (schemec promises)
  (export delay delay-force make-promise force promise?)
  (import (schemec syntax))
  (begin
    ;; The content of a promise depends on its state:
    ;;   done     the value
    ;;   delayed  a thunk that gives the value
    ;;   chained  a thunk that gives another promise
    ;;   merged   the promise that has taken over its work
    (define-record-type promise
      (new-promise state content)
      promise?
      (state promise-state set-state!)
      (content promise-content set-content!))

    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (new-promise 'delayed (lambda () expression)))))

    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (new-promise 'chained (lambda () expression)))))

    (define (make-promise x)
      (if (promise? x) x (new-promise 'done x)))

    (define (update! promise state content)
      (set-state! promise state)
      (set-content! promise content))

    (define (done? promise)
      (%eq? (promise-state promise) 'done))

    (define (representative promise)
      (if (%eq? (promise-state promise) 'merged)
          (representative (promise-content promise))
          promise))

    ;; Gives `promise` the work of `next`. Afterwards `next` points at `promise`, and not the
    ;; reverse, so that a chain takes constant space.
    (define (take-over! promise next)
      (unless (or (done? promise) (%eq? promise next))
        (update! promise (promise-state next) (promise-content next))
        (unless (done? next) (update! next 'merged promise))))

    ;; A thunk may force its own promise, and then the value that came first stands.
    (define (compute promise)
      (let ((content (promise-content promise)))
        (case (promise-state promise)
          ((done) content)
          ((delayed)
           (let* ((value (content))
                  (promise (representative promise)))
             (unless (done? promise) (update! promise 'done value))
             (promise-content promise)))
          ((chained)
           (let ((next (content)))
             (unless (promise? next) (%fail "a promise from delay-force" next))
             (take-over! (representative promise) (representative next))
             (compute promise)))
          (else (compute content)))))

    (define (force x)
      (cond ((%not (promise? x)) x)
            ((done? x) (promise-content x))
            (else (compute x))))))
