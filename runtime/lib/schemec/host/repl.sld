;;; The loop of `schemec repl`. On a terminal, `schemec` itself edits the lines.

(define-library (schemec host repl)
  (export run-repl)
  (import (scheme base) (scheme char) (scheme time) (scheme write)
          (only (schemec errors) describe-raised) (schemec eval) (schemec eval compile)
          (schemec eval globals) (schemec eval jobs) (schemec host tracing))
  (begin
    (define help "\
Type a definition, an expression or an import.
  ,expand FORM   Show the form with its macros expanded
  ,time FORM     Evaluate the form, and show how long that took
  ,help          Show this
  ,quit          Leave, as Ctrl-D and (exit) do
Tab completes a name, and Ctrl-C interrupts.
")

    (define (environment-handle-now) (environment-handle (interaction-environment)))

    (define (run-repl has-terminal? files)
      (for-each (lambda (file) (guarded (lambda () (run-source file #f 'load)))) files)
      (let loop ((count 1))
        (flush-output-port)
        (let ((text (if has-terminal? (%next-input (environment-handle-now)) (read-input))))
          (when (and (string? text)
                     (obey text (string-append "<input " (number->string count) ">")))
            (loop (+ count 1))))))

    ;; Reads lines until they hold whole forms.
    (define (read-input)
      (let loop ((text #f))
        (let ((line (read-line)))
          (if (eof-object? line)
              (or text line)
              (let ((text (if text (string-append text "\n" line) line)))
                (if (%is-incomplete? text) (loop text) text))))))

    ;; Runs a command or some forms, and tells whether to go on.
    (define (obey text name)
      (let* ((start (skip char-whitespace? text 0))
             (is-command (and (< start (string-length text)) (char=? (string-ref text start) #\,)))
             (end (if is-command (skip char-alphabetic? text (+ start 1)) 0))
             (command (if is-command (string->symbol (substring text (+ start 1) end)) 'print)))
        (case command
          ((help h) (write-string help))
          ((print expand time) (guarded (lambda () (run-source name (blanked text end) command))))
          ((quit q) #f)
          (else (complain "error: there is no such command; ,help lists them")))
        (not (memq command '(quit q)))))

    (define (skip skipped? text index)
      (if (and (< index (string-length text)) (skipped? (string-ref text index)))
          (skip skipped? text (+ index 1))
          index))

    ;; Spaces take the place of a command, so that columns stay as they were typed.
    (define (blanked text end)
      (string-append (make-string end #\space) (string-copy text end)))

    (define (complain . parts)
      (flush-output-port)
      (for-each (lambda (part) (write-string part (current-error-port))) parts)
      (newline (current-error-port)))

    ;; Calls `thunk`, and comes back from an error or an interrupt. No handler of the user's sees the
    ;; second, so none can keep a loop going.
    (define (guarded thunk)
      (forget-calls!)
      (let ((complaint
             (call/cc
              (lambda (leave)
                (define (give-up . parts) (leave (append parts (list (backtrace)))))
                (on-interrupt! (lambda () (give-up "\ninterrupted")))
                (with-exception-handler
                 (lambda (object) (give-up "error: " (describe-raised object)))
                 thunk)))))
        (when (pair? complaint) (apply complain complaint))))

    ;; Takes each form of a file, or of `text`, as `mode` says. It gives a list of the message if one
    ;; cannot be read or expanded, and then leaves the rest.
    (define (run-source name text mode)
      (let* ((environment (environment-handle-now))
             (file (%read-input name text)))
        (let loop ((index 0))
          (cond ((pair? file) file)
                ((= index (vector-ref file 1)) #f)
                (else
                 (let ((code (served (%expand-input (vector-ref file 0) index (eq? mode 'expand)
                                                    environment (cells-in-use)))))
                   (cond ((pair? code) code)
                         (else (run-code code mode) (loop (+ index 1))))))))))

    (define (run-code code mode)
      (if (string? code)
          (write-string code)
          (let* ((start (current-jiffy))
                 (results (call-with-values (lambda () ((compile code) #f)) list))
                 (microseconds (quotient (* 1000000 (- (current-jiffy) start)) (jiffies-per-second))))
            (unless (eq? mode 'load) (for-each show results))
            (when (eq? mode 'time)
              (complain "; " (number->string (/ microseconds 1000.)) " ms")))))

    (define (show value)
      (unless (eq? value (if #f #f))
        (write value)
        (newline)))))
