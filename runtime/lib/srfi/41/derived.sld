;;; The derived streams of SRFI 41. Each procedure checks its arguments when it is called, and
;;; leaves the rest to a lazy loop that does not hold on to the start of a stream.

(define-library (srfi 41 derived)
  (export define-stream list->stream port->stream stream stream->list stream-append stream-concat
          stream-constant stream-drop stream-drop-while stream-filter stream-fold stream-for-each
          stream-from stream-iterate stream-length stream-let stream-map stream-match stream-of
          stream-range stream-ref stream-reverse stream-scan stream-take stream-take-while
          stream-unfold stream-unfolds stream-zip)
  (import (schemec syntax) (schemec arguments) (schemec control) (schemec dynamic) (schemec input)
          (schemec lists) (schemec mapping) (schemec ports) (srfi 41 primitive))
  (begin
    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) form . forms) (define name (stream-lambda formals form . forms)))))

    (define-syntax stream-let
      (syntax-rules ()
        ((_ label ((name value) ...) form . forms)
         ((letrec ((label (stream-lambda (name ...) form . forms))) label) value ...))))

    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ first . rest) (stream-cons first (stream . rest)))))

    (define (checked x) (if (stream? x) x (%fail "a stream" x)))
    (define (at-end? x) (stream-null? (checked x)))
    (define (any-at-end? streams)
      (and (%pair? streams) (or (at-end? (%car streams)) (any-at-end? (%cdr streams)))))

    (define (no-clause-matches x) (%fail "a stream that a clause matches" x))

    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression clause ...) (let ((subject (checked expression))) (try subject clause ...)))))

    (define-syntax try
      (syntax-rules ()
        ((_ subject) (no-clause-matches subject))
        ((_ subject (pattern result) . clauses) (try subject (pattern #t result) . clauses))
        ((_ subject (pattern fender result) . clauses)
         (let ((next (lambda () (try subject . clauses))))
           (match-shape subject pattern () (if fender result (next)) (next))))))

    ;; The elements are forced only once the whole shape has matched.
    (define-syntax match-shape
      (syntax-rules (_)
        ((match-shape rest () bindings success failure)
         (if (stream-null? rest) (let bindings success) failure))
        ((match-shape rest (_ . pattern) bindings success failure)
         (if (stream-pair? rest)
             (let ((after (stream-cdr rest))) (match-shape after pattern bindings success failure))
             failure))
        ((match-shape rest (name . pattern) bindings success failure)
         (match-shape rest (_ . pattern) ((name (stream-car rest)) . bindings) success failure))
        ((match-shape rest _ bindings success failure) (let bindings success))
        ((match-shape rest name bindings success failure) (let ((name rest) . bindings) success))))

    (define-syntax stream-of
      (syntax-rules ()
        ((_ element clause ...) (comprehend element stream-null clause ...))))

    ;; The stream of what the clauses give, followed by `after`.
    (define-syntax comprehend
      (syntax-rules (in is)
        ((_ element after) (stream-cons element after))
        ((_ element after (name in source) . clauses)
         (stream-let next ((rest source))
           (if (at-end? rest)
               after
               (let ((name (stream-car rest)))
                 (comprehend element (next (stream-cdr rest)) . clauses)))))
        ((_ element after (name is value) . clauses)
         (let ((name value)) (comprehend element after . clauses)))
        ((_ element after test . clauses) (if test (comprehend element after . clauses) after))))

    (define (list->stream items)
      (unless (list? items) (%fail "a proper list" items))
      (stream-let next ((items items))
        (if (null? items) stream-null (stream-cons (car items) (next (cdr items))))))

    (define port->stream
      (case-lambda
        (() (port->stream (current-input)))
        ((port)
         (unless (input-port? port) (%fail "an input port" port))
         (stream-let next ()
           (let ((char (read-char port)))
             (if (%eof? char) stream-null (stream-cons char (next))))))))

    (define (first-elements count items)
      (do ((count count (and count (%fx- count 1)))
           (rest (checked items) (stream-cdr rest))
           (result '() (%cons (stream-car rest) result)))
          ((or (%eq? count 0) (at-end? rest)) (reverse result))))

    (define stream->list
      (case-lambda
        ((items) (first-elements #f items))
        ((count items) (check-count count) (first-elements count items))))

    (define (stream-append . streams)
      (for-each checked streams)
      (stream-let next ((first stream-null) (others streams))
        (cond ((%null? others) first)
              ((at-end? first) (next (%car others) (%cdr others)))
              (else (stream-cons (stream-car first) (next (stream-cdr first) others))))))

    (define (stream-concat streams)
      (stream-let next ((first stream-null) (others (checked streams)))
        (cond ((%not (at-end? first))
               (stream-cons (stream-car first) (next (stream-cdr first) others)))
              ((at-end? others) stream-null)
              (else (next (stream-car others) (stream-cdr others))))))

    (define (stream-constant . items)
      (stream-let next ((rest items))
        (cond ((%pair? rest) (stream-cons (%car rest) (next (%cdr rest))))
              ((%null? items) stream-null)
              (else (next items)))))

    (define (stream-drop count items)
      (check-count count)
      (stream-let next ((count count) (rest (checked items)))
        (if (or (%eq? count 0) (at-end? rest)) rest (next (%fx- count 1) (stream-cdr rest)))))

    (define (stream-take count items)
      (check-count count)
      (stream-let next ((count count) (rest (checked items)))
        (if (or (%eq? count 0) (at-end? rest))
            stream-null
            (stream-cons (stream-car rest) (next (%fx- count 1) (stream-cdr rest))))))

    (define (stream-drop-while drop? items)
      (check-procedure drop?)
      (stream-let next ((rest (checked items)))
        (if (and (stream-pair? rest) (drop? (stream-car rest))) (next (stream-cdr rest)) rest)))

    (define (stream-take-while take? items)
      (check-procedure take?)
      (stream-let next ((rest (checked items)))
        (if (and (stream-pair? rest) (take? (stream-car rest)))
            (stream-cons (stream-car rest) (next (stream-cdr rest)))
            stream-null)))

    (define (stream-filter keep? items)
      (check-procedure keep?)
      (stream-let next ((rest (checked items)))
        (cond ((at-end? rest) stream-null)
              ((keep? (stream-car rest)) (stream-cons (stream-car rest) (next (stream-cdr rest))))
              (else (next (stream-cdr rest))))))

    (define (stream-fold combine base items)
      (check-procedure combine)
      (do ((rest items (stream-cdr rest))
           (base base (combine base (stream-car rest))))
          ((at-end? rest) base)))

    (define (stream-scan combine base items)
      (check-procedure combine)
      (stream-let next ((base base) (rest (checked items)))
        (stream-cons base (if (at-end? rest)
                              stream-null
                              (next (combine base (stream-car rest)) (stream-cdr rest))))))

    (define stream-for-each
      (case-lambda
        ((visit items)
         (check-procedure visit)
         (do ((rest items (stream-cdr rest)))
             ((at-end? rest))
           (visit (stream-car rest))))
        ((visit items . more)
         (check-procedure visit)
         (do ((rests (map checked (%cons items more)) (map stream-cdr rests)))
             ((any-at-end? rests))
           (apply visit (map stream-car rests))))))

    (define stream-map
      (case-lambda
        ((f items)
         (check-procedure f)
         (stream-let next ((rest (checked items)))
           (if (at-end? rest)
               stream-null
               (stream-cons (f (stream-car rest)) (next (stream-cdr rest))))))
        ((f items . more)
         (check-procedure f)
         (stream-let next ((rests (map checked (%cons items more))))
           (if (any-at-end? rests)
               stream-null
               (stream-cons (apply f (map stream-car rests)) (next (map stream-cdr rests))))))))

    (define (stream-zip items . more) (apply stream-map list items more))

    (define (stream-iterate f base)
      (check-procedure f)
      (stream-let next ((base base)) (stream-cons base (next (f base)))))

    (define stream-from
      (case-lambda
        ((first) (stream-from first 1))
        ((first step)
         (%check (%number? first) "a number")
         (%check (%number? step) "a number")
         (stream-iterate (lambda (n) (%+ n step)) first))))

    (define stream-range
      (case-lambda
        ((first past) (stream-range first past (if (%< first past) 1 -1)))
        ((first past step)
         (%check (%real? first) "a real number")
         (%check (%real? past) "a real number")
         (let ((rising? (%< 0 step)))
           (stream-let next ((n first))
             (if (if rising? (%< n past) (%< past n))
                 (stream-cons n (next (%+ n step)))
                 stream-null))))))

    (define (stream-length items)
      (do ((rest items (stream-cdr rest)) (count 0 (%fx+ count 1)))
          ((at-end? rest) count)))

    (define (stream-ref items index)
      (check-count index)
      (let next ((rest items) (count 0))
        (cond ((at-end? rest) (%fail "an index below ~a" index count))
              ((%eq? count index) (stream-car rest))
              (else (next (stream-cdr rest) (%fx+ count 1))))))

    (define (stream-reverse items)
      (stream-let next ((rest (checked items)) (reversed stream-null))
        (if (at-end? rest)
            reversed
            (next (stream-cdr rest) (stream-cons (stream-car rest) reversed)))))

    (define (stream-unfold element more? successor base)
      (check-procedure element)
      (check-procedure more?)
      (check-procedure successor)
      (stream-let next ((base base))
        (if (more? base) (stream-cons (element base) (next (successor base))) stream-null)))

    ;; All the results draw on one stream, which has the generator's values for each seed.
    (define (stream-unfolds generate seed)
      (check-procedure generate)
      (let ((rows (stream-let next ((seed seed))
                    (let-values (((seed . row) (generate seed)))
                      (stream-cons row (next seed))))))
        (define (column index)
          (stream-let next ((rows rows))
            (let ((entry (list-ref (stream-car rows) index)))
              (cond ((%not entry) (next (stream-cdr rows)))
                    ((%null? entry) stream-null)
                    (else (stream-cons (car entry) (next (stream-cdr rows))))))))
        (do ((index (%fx- (length (stream-car rows)) 1) (%fx- index 1))
             (columns '() (%cons (column index) columns)))
            ((%fx< index 0) (apply values columns)))))))
