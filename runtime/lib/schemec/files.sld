;;; The procedures of (scheme file).

(define-library (schemec files)
  (export open-input-file open-binary-input-file open-output-file open-binary-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          file-exists? delete-file opened)
  (import (schemec syntax) (schemec errors) (schemec parameters) (schemec ports))
  (begin
    ;; Running out of descriptors brings on a collection, so a second attempt may find one free.
    (define-syntax opened
      (syntax-rules ()
        ((_ attempt)
         (or attempt
             (begin (%take-system-failure) attempt)
             (raise-file-error (%take-system-failure))))))

    (define (open-input-file name) (opened (%open-input-file name #f)))
    (define (open-binary-input-file name) (opened (%open-input-file name #t)))
    (define (open-output-file name) (opened (%open-output-file name #f)))
    (define (open-binary-output-file name) (opened (%open-output-file name #t)))

    (define (call-with-input-file name receiver)
      (call-with-port (open-input-file name) receiver))

    ;; The check comes first because opening the file empties it.
    (define (call-with-output-file name receiver)
      (%check (%procedure? receiver) "a procedure")
      (call-with-port (open-output-file name) receiver))

    (define (with-input-from-file name thunk)
      (call-with-input-file name
        (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    (define (with-output-to-file name thunk)
      (%check (%procedure? thunk) "a procedure")
      (call-with-output-file name
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    (define (file-exists? name)
      (or (%file-exists name) (begin (raise-system-failure) #f)))

    (define (delete-file name)
      (unless (%delete-file name) (raise-system-failure)))))
