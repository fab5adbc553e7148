;;; Macros with which the built-in procedures check their arguments.

(define-library (schemec arguments)
  (export check-count check-length check-byte check-range check-room more?
          define-ranged define-comparison walk-pairs walk-list)
  (import (schemec syntax))
  (begin
    (define-syntax check-count
      (syntax-rules ()
        ((_ count) (unless (%fx<= 0 count) (%fail "an integer that is not negative" count)))))

    ;; Checks a count of elements to allocate. The runtime recognizes the phrase "a length".
    (define-syntax check-length
      (syntax-rules ()
        ((_ count) (begin (%check (%fixnum? count) "a length") (check-count count)))))

    (define-syntax check-byte
      (syntax-rules ()
        ((_ byte) (%check (%fx-below? byte 256) "a byte, from 0 to 255"))))

    (define-syntax check-range
      (syntax-rules ()
        ((_ start end length)
         (let ((most length))
           (unless (and (%fx<= 0 end) (%fx<= end most)) (%fail "an end from 0 to ~a" end most))
           (unless (and (%fx<= 0 start) (%fx<= start end))
             (%fail "a start from 0 to ~a" start end))))))

    ;; Checks that `count` elements fit at index `at` of a sequence of `length`.
    (define-syntax check-room
      (syntax-rules ()
        ((_ at count length)
         (let ((most length))
           (unless (and (%fx<= 0 at) (%fx<= at most)) (%fail "an index from 0 to ~a" at most))
           (unless (%fx<= count (%fx- most at))
             (%fail "room for ~a elements" (%fx- most at) count))))))

    ;; Checks that `expression` gives exactly one value, before that value becomes an element.
    (define-syntax one-value
      (syntax-rules ()
        ((_ expression) (let-values (((value) expression)) value))))

    ;; Tells whether the rest of a list has elements, and fails if the list ends improperly.
    (define-syntax more?
      (syntax-rules ()
        ((_ rest) (or (%pair? rest) (begin (%check (%null? rest) "a pair or the empty list") #f)))))

    ;; Defines a procedure whose last two arguments are an optional range of a sequence of `length`.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name argument ...) (start end length) form ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0 length))
             ((argument ... start) (name argument ... start length))
             ((argument ... start end) (check-range start end length) (let () form ...)))))))

    ;; Defines a predicate of two or more arguments. It checks every argument, even once the answer
    ;; is known.
    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name a b) form ...)
         (define name
           (%open-coded
            (case-lambda
              ((a b) form ...)
              ((a b . more) (all-related? (lambda (a b) form ...) a b more))))))))

    (define (all-related? related? a b more)
      (let loop ((a a) (b b) (more more) (so-far #t))
        (let ((so-far (and (related? a b) so-far)))
          (if (%null? more) so-far (loop b (%car more) (%cdr more) so-far)))))

    ;; Loops like `do`, with `pair` bound to each pair of `list` in turn. It gives `found` as soon
    ;; as `test` holds, `at-end` when `pair` is no pair, and `on-cycle` if the list is circular. It
    ;; finds a cycle as Brent does, by a mark that it moves up when the count of turns reaches a
    ;; power of two, from 64 on. The loop takes two steps a turn, which halves the cost of that
    ;; search.
    (define-syntax walk-pairs
      (syntax-rules ()
        ((_ (pair list) ((variable initial step) ...) (test found) at-end on-cycle)
         (let ((first list))
           (let loop ((pair first) (mark first) (turns 0) (variable initial) ...)
             (if (%pair? pair)
                 (if test
                     found
                     (let ((variable step) ... (pair (%cdr pair)))
                       (if (%pair? pair)
                           (if test
                               found
                               (let ((variable step) ... (pair (%cdr pair)) (next (%fx+ turns 1)))
                                 (cond ((%eq? pair mark) on-cycle)
                                       ((%eq? (%fx-and next (%fx-or turns 63)) 0)
                                        (%cold (loop pair pair next variable ...)))
                                       (else (loop pair mark next variable ...)))))
                           at-end)))
                 at-end))))))

    ;; Loops like `walk-pairs`, and fails unless `list` is proper. The walk may `start` past the
    ;; first pair.
    (define-syntax walk-list
      (syntax-rules ()
        ((_ (pair list start) variables search result)
         (walk-pairs (pair start) variables search
                     (if (%null? pair) result (%fail "a proper list" list))
                     (%fail "a proper list" list)))
        ((_ (pair list) variables search result) (walk-list (pair list list) variables search result))
        ((_ pairs variables result) (walk-list pairs variables (#f #f) result))))))
