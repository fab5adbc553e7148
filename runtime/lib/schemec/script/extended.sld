;;; The ways of opening a file for output, with the further argument that Chez Scheme and MIT Scheme
;;; take: a symbol or a list of them, or a boolean that says whether to append.

(define-library (schemec script extended)
  (export open-output-file call-with-output-file with-output-to-file)
  (import (schemec syntax) (schemec parameters) (schemec ports) (only (schemec lists) list? memq)
          (rename (only (schemec files) opened open-output-file) (open-output-file open-emptied)))
  (begin
    ;; These are sets of the bits in `runtime/src/port/options.rs`.
    (define for-new-file 2)
    (define for-appending 58)

    (define (open-text name bits) (%transcode (opened (%open-file name bits)) (%make-coding 0 0 0)))

    (define (open-with options name)
      (let next ((rest (if (list? options) options (%cons options '()))) (bits #f))
        (cond ((%null? rest) (if bits (open-text name bits) (open-emptied name)))
              ((memq (%car rest) '(append #t)) (next (%cdr rest) for-appending))
              ((%eq? (%car rest) 'error) (next (%cdr rest) for-new-file))
              ((memq (%car rest) '(truncate replace buffered uncompressed nonexclusive #f))
               (next (%cdr rest) bits))
              (else (%fail "a file option such as truncate, replace, append or error" (%car rest))))))

    (define open-output-file
      (case-lambda
        ((name) (open-emptied name))
        ((name options) (open-with options name))))

    ;; The check comes first because opening the file may empty it.
    (define-syntax define-with-file
      (syntax-rules ()
        ((_ (name procedure) receiver)
         (define name
           (case-lambda
             ((file procedure)
              (%check (%procedure? procedure) "a procedure")
              (call-with-port (open-emptied file) receiver))
             ((file procedure options)
              (%check (%procedure? procedure) "a procedure")
              (call-with-port (open-with options file) receiver)))))))

    (define-with-file (call-with-output-file receiver) receiver)

    (define-with-file (with-output-to-file thunk)
      (lambda (port) (parameterize ((current-output-port port)) (thunk))))))
