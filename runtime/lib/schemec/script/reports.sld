;;; The text of a raised object, as Chez Scheme and MIT Scheme give it, and Chez Scheme's formatted
;;; errors and warnings.

(define-library (schemec script reports)
  (export condition/report-string display-condition errorf assertion-violationf warning warningf)
  (import (schemec syntax) (schemec errors) (schemec output) (schemec ports)
          (only (schemec r6rs errors) assertion-violation) (only (schemec lists) list)
          (only (schemec conditions messages) names-who?) (schemec script directives))
  (begin
    (define (condition/report-string object) (describe-raised object))

    (define (errorf who control . arguments)
      (let ((message (formatted-for errorf 1 control arguments)))
        (error (if who (formatted-plainly "~a: ~a" (list who message)) message))))

    (define (assertion-violationf who control . arguments)
      (assertion-violation who (formatted-for assertion-violationf 1 control arguments)))

    (define (report-line heading who message irritants)
      (formatted "~a~@[ in ~a~]: ~a~[~; with irritant ~{~s~}~:; with irritants ~s~]"
                 (list heading who message
                       (cond ((%null? irritants) 0) ((%null? (%cdr irritants)) 1) (else 2))
                       irritants)))

    (define (warning who message . irritants)
      (write-string (report-line "Warning" who message irritants) (current-error-port))
      (newline (current-error-port)))

    (define (warningf who control . arguments)
      (warning who (formatted-for warningf 1 control arguments)))

    (define (exception-line object)
      (if (plain-error? object)
          (let ((message (error-object-message object))
                (irritants (error-object-irritants object))
                (who (error-who object)))
            (if (names-who? message irritants)
                (report-line "Exception" message (%car irritants) (%cdr irritants))
                (report-line "Exception" (and (%not-eq? who #t) who) message irritants)))
          (if (error-object? object)
              (report-line "Exception" #f (describe-raised object) '())
              (formatted "Exception occurred with non-condition value ~s" (list object)))))

    (define display-condition
      (case-lambda
        ((object) (display-condition object (current-output)))
        ((object port) (write-string (exception-line object) port))))))
