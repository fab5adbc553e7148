;;; SRFI 180: JSON.

(define-library (srfi 180)
  (export json-error? json-error-reason json-null?
          json-nesting-depth-limit json-number-of-character-limit
          json-generator json-fold json-read json-lines-read json-sequence-read
          json-accumulator json-write)
  (import (schemec syntax) (schemec errors) (schemec lists) (schemec ports)
          (only (schemec mapping) reverse-list->vector)
          (schemec json errors) (schemec json events) (schemec json write))
  (begin
    (define (json-null? x) (%eq? x 'null))

    (define-syntax define-with-reader
      (syntax-rules ()
        ((_ (name argument ...) reader form ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (current-input)))
             ((argument ... source) (let ((reader (make-reader source))) form ...)))))))

    (define-with-reader (json-generator) reader
      (lambda () (next-event! reader)))

    (define-with-reader (json-fold combine array-start array-end object-start object-end seed) reader
      (let fold ((seed seed))
        (let ((event (next-event! reader)))
          (case event
            ((array-start) (fold (combine (array-end (fold (array-start seed))) seed)))
            ((object-start) (fold (combine (object-end (fold (object-start seed))) seed)))
            ((array-end object-end) seed)
            (else (if (%eof? event) seed (fold (combine event seed))))))))

    ;; The value that begins with `event`.
    (define (value-from reader event)
      (case event
        ((array-start)
         (let loop ((elements '()))
           (let ((event (next-event! reader)))
             (if (%eq? event 'array-end)
                 (reverse-list->vector elements (length elements))
                 (loop (%cons (value-from reader event) elements))))))
        ((object-start)
         (let loop ((members '()))
           (let ((key (next-event! reader)))
             (if (%eq? key 'object-end)
                 (reverse members)
                 (loop (%cons (%cons (%string->symbol key) (next-value! reader)) members))))))
        (else event)))

    (define (next-value! reader) (value-from reader (next-event! reader)))

    (define-with-reader (json-read) reader (next-value! reader))

    (define (next-text! reader separator)
      (start-text! reader separator)
      (next-value! reader))

    (define-with-reader (json-lines-read) reader (lambda () (next-text! reader #\newline)))

    ;; RFC 7464 asks a reader to go on past a text that is invalid, as one cut short by a crash is.
    (define-with-reader (json-sequence-read) reader
      (lambda ()
        (let retry ()
          (let ((value (guard (failure ((json-error? failure) 'invalid)) (next-text! reader #\x1E))))
            (if (%eq? value 'invalid) (retry) value)))))))
