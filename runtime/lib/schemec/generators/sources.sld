;;; SRFI 158: making generators.

(define-library (schemec generators sources)
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator make-for-each-generator make-unfold-generator
          list->generator vector->generator reverse-vector->generator string->generator
          bytevector->generator)
  (import (schemec syntax) (schemec arguments) (only (schemec dynamic) check-procedure)
          (only (schemec control) call/cc) (only (schemec numbers) + * < <= exact? inexact))
  (begin
    (define (list->generator list)
      (unless (or (%pair? list) (%null? list)) (%fail "a list" list))
      (let ((rest list))
        (lambda ()
          (if (more? rest)
              (let ((item (%car rest))) (set! rest (%cdr rest)) item)
              (%eof)))))

    (define (generator . items) (list->generator items))

    (define (circular-generator first . more)
      (let* ((items (%cons first more)) (rest items))
        (lambda ()
          (let ((item (%car rest)))
            (set! rest (if (%null? (%cdr rest)) items (%cdr rest)))
            item))))

    ;; Gives the first number of a progression, which is inexact if the step is.
    (define (first-term start step)
      (unless (%number? start) (%fail "a number" start))
      (if (exact? step) start (inexact start)))

    ;; Each term is computed from its index, so that rounding errors do not add up.
    (define (term first index step)
      (if (%eq? index 0) first (+ first (* index step))))

    (define make-iota-generator
      (case-lambda
        ((count) (make-iota-generator count 0 1))
        ((count start) (make-iota-generator count start 1))
        ((count start step)
         (unless (<= 0 count) (%fail "a count that is not negative" count))
         (let ((first (first-term start step)) (index 0))
           (lambda ()
             (if (< index count)
                 (let ((item (term first index step))) (set! index (%fx+ index 1)) item)
                 (%eof)))))))

    (define make-range-generator
      (case-lambda
        ((start) (make-iota-generator +inf.0 start 1))
        ((start end) (make-range-generator start end 1))
        ((start end step)
         (unless (%real? end) (%fail "a real number" end))
         (let ((first (first-term start step)) (index 0))
           (lambda ()
             (let ((item (term first index step)))
               (cond ((< item end) (set! index (%fx+ index 1)) item)
                     (else (%eof)))))))))

    (define (make-coroutine-generator body)
      (check-procedure body)
      (let ((return #f) (resume #f) (finished? #f))
        (define (yield item)
          (call/cc (lambda (here) (set! resume here) (return item))))
        (lambda ()
          (if finished?
              (%eof)
              (call/cc (lambda (caller)
                         (set! return caller)
                         (when resume (resume (%unspecified)))
                         (body yield)
                         (set! finished? #t)
                         (set! resume #f)
                         (return (%eof))))))))

    (define (make-for-each-generator for-each collection)
      (check-procedure for-each)
      (make-coroutine-generator (lambda (yield) (for-each yield collection))))

    (define (make-unfold-generator stop? element successor seed)
      (check-procedure stop?)
      (check-procedure element)
      (check-procedure successor)
      (let ((seed seed) (finished? #f))
        (lambda ()
          (cond ((or finished? (stop? seed)) (set! finished? #t) (%eof))
                (else (let ((item (element seed))) (set! seed (successor seed)) item))))))

    (define-syntax define-indexed
      (syntax-rules ()
        ((_ name length-of ref)
         (define-ranged (name sequence) (start end (length-of sequence))
           (let ((index start))
             (lambda ()
               (if (%fx< index end)
                   (let ((item (ref sequence index))) (set! index (%fx+ index 1)) item)
                   (%eof))))))))

    (define-indexed vector->generator %vector-length %vector-ref)
    (define-indexed string->generator %string-length %string-ref)
    (define-indexed bytevector->generator %bytevector-length %bytevector-ref)

    (define-ranged (reverse-vector->generator vector) (start end (%vector-length vector))
      (let ((index end))
        (lambda ()
          (cond ((%fx< start index) (set! index (%fx- index 1)) (%vector-ref vector index))
                (else (%eof))))))))
