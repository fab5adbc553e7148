;;; R6RS's procedures that raise errors. They raise error objects, which (schemec conditions) shows
;;; as conditions, so a program that never looks at a condition has none of that library.

(define-library (schemec r6rs errors)
  (export error assertion-violation assert raise-implementation-restriction raise-syntax-violation)
  (import (schemec syntax) (only (schemec errors) raise-error))
  (begin
    (define (raise-blaming kind who message irritants)
      (unless (or (%not who) (%symbol? who) (%string? who)) (%fail "a symbol, a string or #f" who))
      (%check (%string? message) "a string as the message")
      (raise-error kind who message irritants))

    (define (error who message . irritants)
      (raise-blaming 'general who message irritants))

    (define (assertion-violation who message . irritants)
      (raise-blaming 'assertion who message irritants))

    (define (raise-implementation-restriction who message . irritants)
      (raise-blaming 'restriction who message irritants))

    (define (raise-syntax-violation who message form subform)
      (raise-blaming 'syntax who message (%cons form (if subform (%cons subform '()) '()))))

    (define-syntax assert
      (syntax-rules ()
        ((_ test) (or test (assertion-violation #f "assertion failed:" 'test)))))))
