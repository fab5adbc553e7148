;;; Formatters, and the state that they read and change.

(define-library (schemec show state)
  (export formatter formatter? run-formatter new-state copy-state state-ref state-set!
          state-column width-of emit! emit-padding! default-output fn-of with-values with-values!
          adopt-variables!)
  (import (scheme base))
  (begin
    (define-record-type show-formatter
      (formatter procedure)
      formatter?
      (procedure formatter-procedure))

    ;; The variables that every output needs have fields. `others` is an association list, whose
    ;; pairs never change, since copies of the state share them.
    (define-record-type state
      (make-state port row column output measure others)
      state?
      (port state-port set-port!)
      (row state-row set-row!)
      (column state-column set-column!)
      (output state-output set-output!)
      (measure state-measure set-measure!)
      (others other-variables set-others!))

    (define (new-state port others)
      (make-state port 0 0 default-output string-length others))

    (define (copy-state state)
      (make-state (state-port state) (state-row state) (state-column state) (state-output state)
                  (state-measure state) (other-variables state)))

    ;; Gives `state` what its copy has in the variables that do not direct or track output.
    (define (adopt-variables! state copy)
      (set-measure! state (state-measure copy))
      (set-others! state (other-variables copy)))

    (define (state-ref state name)
      (case name
        ((port) (state-port state))
        ((row) (state-row state))
        ((col) (state-column state))
        ((output) (state-output state))
        ((string-width) (state-measure state))
        (else (cond ((assq name (other-variables state)) => cdr) (else #f)))))

    (define (state-set! state name value)
      (define (replace variables)
        (cond ((null? variables) (list (cons name value)))
              ((eq? (caar variables) name) (cons (cons name value) (cdr variables)))
              (else (cons (car variables) (replace (cdr variables))))))
      (case name
        ((port) (set-port! state value))
        ((row) (set-row! state value))
        ((col) (set-column! state value))
        ((output) (set-output! state value))
        ((string-width) (set-measure! state value))
        (else (set-others! state (replace (other-variables state))))))

    (define (width-of state string) ((state-measure state) string))

    (define (run-formatter state object)
      (cond ((formatter? object) ((formatter-procedure object) state))
            ((string? object) (emit! state object))
            ((char? object) (emit! state (string object)))
            (else (run-formatter state ((state-ref state 'writer) object)))))

    (define (emit! state string)
      (if (eq? (state-output state) default-output)
          (write-and-track! state string)
          (run-formatter state ((state-output state) string))))

    (define (emit-padding! state count)
      (when (> count 0) (emit! state (make-string count (state-ref state 'pad-char)))))

    (define (default-output string)
      (formatter (lambda (state) (write-and-track! state string))))

    (define (write-and-track! state string)
      (write-string string (state-port state))
      (let scan ((index 0) (line-start 0))
        (cond ((= index (string-length string))
               (set-column! state
                            (if (= line-start 0)
                                (+ (state-column state) (width-of state string))
                                (width-of state (string-copy string line-start)))))
              ((eq? (string-ref string index) #\newline)
               (set-row! state (+ (state-row state) 1))
               (scan (+ index 1) (+ index 1)))
              (else (scan (+ index 1) line-start)))))

    (define (values-of state names)
      (map (lambda (name) (state-ref state name)) names))

    (define (set-all! state names values)
      (for-each (lambda (name value) (state-set! state name value)) names values))

    (define (fn-of names body)
      (formatter (lambda (state) (run-formatter state (apply body (values-of state names))))))

    (define (with-values! names values)
      (formatter (lambda (state) (set-all! state names values))))

    (define (with-values names values body)
      (formatter (lambda (state)
                   (let ((old (values-of state names)))
                     (set-all! state names values)
                     (run-formatter state body)
                     (set-all! state names old)))))))
