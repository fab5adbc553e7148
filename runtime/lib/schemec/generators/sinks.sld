;;; SRFI 158: consuming generators, and accumulators.

(define-library (schemec generators sinks)
  (export generator->list generator->reverse-list generator->vector generator->vector!
          generator->string generator-fold generator-for-each generator-map->list generator-find
          generator-count generator-any generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
          bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator)
  (import (schemec syntax) (schemec arguments) (only (schemec dynamic) check-procedure)
          (only (schemec lists) length reverse) (only (schemec mapping) reverse-list->vector)
          (only (schemec numbers) + *) (only (schemec vectors) list->vector)
          (only (schemec strings) list->string) (only (schemec bytevectors) bytevector)
          (schemec generators next))
  (begin
    (define-over-generators (generator-fold f initial source) (state)
      (let loop ((result initial))
        (with-next (item source) result (loop (f item result)))))

    (define-over-generators (generator-for-each f source) ()
      (let loop ()
        (with-next (item source) (%unspecified) (f item) (loop))))

    (define-over-generators (generator-map->list f source) ()
      (let loop ((results '()))
        (with-next (item source) (reverse results) (loop (%cons (f item) results)))))

    ;; Defines a procedure that gives `result` of the items of a generator, listed backwards.
    (define-syntax define-collector
      (syntax-rules ()
        ((_ (name backwards) result)
         (define name
           (case-lambda
             ((source) (let ((backwards (all-backwards source))) result))
             ((source count) (let ((backwards (some-backwards source count))) result)))))))

    (define (all-backwards source)
      (let loop ((items '()))
        (with-next (item source) items (loop (%cons item items)))))

    (define (some-backwards source count)
      (check-count count)
      (let loop ((left count) (items '()))
        (if (%fx< 0 left)
            (with-next (item source) items (loop (%fx- left 1) (%cons item items)))
            items)))

    (define (backwards->vector items) (reverse-list->vector items (length items)))

    (define-collector (generator->reverse-list items) items)
    (define-collector (generator->list items) (reverse items))
    (define-collector (generator->vector items) (backwards->vector items))
    (define-collector (generator->string items) (list->string (reverse items)))

    (define (generator->vector! vector at source)
      (check-room at 0 (%vector-length vector))
      (let loop ((index at))
        (if (%fx< index (%vector-length vector))
            (with-next (item source) (%fx- index at)
              (%vector-set! vector index item)
              (loop (%fx+ index 1)))
            (%fx- index at))))

    (define (generator-find wanted? source)
      (let loop () (with-next (item source) #f (if (wanted? item) item (loop)))))

    (define (generator-count wanted? source)
      (let loop ((total 0))
        (with-next (item source) total (loop (if (wanted? item) (%fx+ total 1) total)))))

    (define (generator-any f source)
      (let loop () (with-next (item source) #f (or (f item) (loop)))))

    (define (generator-every f source)
      (let loop ((last #t))
        (and last (with-next (item source) last (loop (f item))))))

    (define (generator-unfold source unfold . arguments)
      (%apply unfold (lambda (item) (%eof? item)) (lambda (item) item) (lambda (item) (source))
              (source) arguments))

    ;; Makes an accumulator whose `state` becomes `next` with each `item`.
    (define-syntax accumulating
      (syntax-rules ()
        ((_ (state initial) (item next) result)
         (let ((state initial))
           (lambda (item) (if (%eof? item) result (set! state next)))))))

    (define (make-accumulator combine initial finish)
      (check-procedure combine)
      (check-procedure finish)
      (accumulating (state initial) (item (combine item state)) (finish state)))

    (define (count-accumulator) (accumulating (count 0) (item (%fx+ count 1)) count))
    (define (sum-accumulator) (accumulating (sum 0) (item (+ sum item)) sum))
    (define (product-accumulator) (accumulating (product 1) (item (* product item)) product))

    ;; Makes an accumulator that lists its items backwards, after each has passed the checks.
    (define-syntax listing
      (syntax-rules ()
        ((_ (item items) check ... result)
         (accumulating (items '()) (item (begin check ... (%cons item items))) result))))

    (define (reverse-list-accumulator) (listing (item items) items))
    (define (list-accumulator) (listing (item items) (reverse items)))
    (define (vector-accumulator) (listing (item items) (backwards->vector items)))
    (define (reverse-vector-accumulator) (listing (item items) (list->vector items)))

    (define (string-accumulator)
      (listing (item items) (%check (%char? item) "a character") (list->string (reverse items))))

    (define (bytevector-accumulator)
      (listing (item items) (check-byte item) (%apply bytevector (reverse items))))

    (define (vector-accumulator! vector at)
      (check-room at 0 (%vector-length vector))
      (accumulating (index at) (item (begin (%vector-set! vector index item) (%fx+ index 1))) vector))

    (define (bytevector-accumulator! bytes at)
      (check-room at 0 (%bytevector-length bytes))
      (accumulating (index at)
                    (item (begin (check-byte item) (%bytevector-set! bytes index item) (%fx+ index 1)))
                    bytes))))
