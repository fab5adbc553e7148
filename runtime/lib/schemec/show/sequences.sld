;;; Formatters that run others, in sequence or in a changed state, and those of white space.

(define-library (schemec show sequences)
  (export displayed nothing each each-in-list fn with with! forked call-with-output output-of
          diverted joined joined/prefix joined/suffix joined/last joined/dot joined/range
          nl fl space-to tab-to)
  (import (scheme base) (schemec defaults) (schemec show state))
  (begin
    (define (displayed object)
      (if (formatter? object) object (formatter (lambda (state) (run-formatter state object)))))

    ;; The last formatter runs in a tail call, so that a loop of them takes constant space.
    (define (each-in-list objects)
      (unless (list? objects) (%fail "a proper list" objects))
      (formatter (lambda (state)
                   (let loop ((rest objects))
                     (cond ((null? rest))
                           ((null? (cdr rest)) (run-formatter state (car rest)))
                           (else (run-formatter state (car rest))
                                 (loop (cdr rest))))))))

    (define (each . objects) (each-in-list objects))

    (define nothing (each))

    (define-syntax fn
      (syntax-rules ()
        ((_ bindings form more ...) (bind-variables bindings () (form more ...)))))

    (define-syntax bind-variables
      (syntax-rules ()
        ((_ () ((id name) ...) body) (fn-of '(name ...) (lambda (id ...) . body)))
        ((_ ((id name) . rest) (done ...) body) (bind-variables rest (done ... (id name)) body))
        ((_ ((id) . rest) done body) (bind-variables ((id id) . rest) done body))
        ((_ (id . rest) done body) (bind-variables ((id id) . rest) done body))))

    (define-syntax with
      (syntax-rules ()
        ((_ ((name value) ...) object ...)
         (with-values '(name ...) (list value ...) (each object ...)))))

    (define-syntax with!
      (syntax-rules ()
        ((_ (name value) ...) (with-values! '(name ...) (list value ...)))))

    (define (forked first second)
      (formatter (lambda (state)
                   (run-formatter (copy-state state) first)
                   (run-formatter state second))))

    (define (output-of state object)
      (let ((copy (copy-state state)) (port (open-output-string)))
        (state-set! copy 'port port)
        (state-set! copy 'output default-output)
        (run-formatter copy object)
        (get-output-string port)))

    (define (call-with-output object mapper)
      (formatter (lambda (state) (run-formatter state (mapper (output-of state object))))))

    ;; Gives a copy of `state` that passes its output to `take!`, and has the row and column of
    ;; `state` after each.
    (define (diverted state take!)
      (let ((copy (copy-state state)))
        (state-set! copy 'output
                    (lambda (string)
                      (formatter (lambda (current)
                                   (take! string)
                                   (state-set! current 'row (state-ref state 'row))
                                   (state-set! current 'col (state-column state))))))
        copy))

    (define (improper tail) (%fail "a pair or the empty list" tail))

    (define (join mapper last-mapper dot-mapper items separator)
      (formatter (lambda (state)
                   (let loop ((rest items) (first? #t))
                     (unless (null? rest)
                       (unless first? (run-formatter state separator))
                       (cond ((not (pair? rest)) (run-formatter state (dot-mapper rest)))
                             ((null? (cdr rest)) (run-formatter state (last-mapper (car rest))))
                             (else (run-formatter state (mapper (car rest)))
                                   (loop (cdr rest) #f))))))))

    (define-with-defaults (joined mapper items) ((separator ""))
      (join mapper mapper improper items separator))

    (define-with-defaults (joined/last mapper last-mapper items) ((separator ""))
      (join mapper last-mapper improper items separator))

    (define-with-defaults (joined/dot mapper dot-mapper items) ((separator ""))
      (join mapper mapper dot-mapper items separator))

    (define-with-defaults (joined/prefix mapper items) ((separator ""))
      (joined (lambda (item) (each separator (mapper item))) items))

    (define-with-defaults (joined/suffix mapper items) ((separator ""))
      (joined (lambda (item) (each (mapper item) separator)) items))

    (define-with-defaults (joined/range mapper start) ((end #f) (separator ""))
      (formatter (lambda (state)
                   (do ((number start (+ number 1)))
                       ((and end (>= number end)))
                     (when (> number start) (run-formatter state separator))
                     (run-formatter state (mapper number))))))

    (define nl (displayed "\n"))
    (define fl (fn (col) (if (= col 0) nothing nl)))

    (define (space-to column)
      (formatter (lambda (state) (emit-padding! state (- column (state-column state))))))

    (define-with-defaults (tab-to) ((width 8))
      (unless (%fx< 0 width) (%fail "a positive width" width))
      (formatter (lambda (state) (emit-padding! state (modulo (- (state-column state)) width)))))))
