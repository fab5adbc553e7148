;;; Takes apart the messages of built-in failures, for the fields of their conditions. A failure
;;; carries only its message, so that a program without conditions does not pay for more.

(define-library (schemec conditions messages)
  (export blamed-name without-blame restriction-phrase? failed-action failed-file failure-reason
          names-who?)
  (import (schemec syntax) (only (schemec strings) substring))
  (begin
    (define (at? text index part)
      (and (%fx<= 0 index)
           (%fx<= (%fx+ index (%string-length part)) (%string-length text))
           (let next ((offset 0))
             (or (%eq? offset (%string-length part))
                 (and (%eq? (%string-ref text (%fx+ index offset)) (%string-ref part offset))
                      (next (%fx+ offset 1)))))))

    ;; The first index of `part` on the way from `index` by `step`, or #f.
    (define (search text part index step)
      (and (%fx-below? index (%string-length text))
           (if (at? text index part) index (search text part (%fx+ index step) step))))

    (define (first-index text part) (search text part 0 1))
    (define (last-index text part) (search text part (%fx- (%string-length text) 1) -1))

    ;; A failed check that blames a procedure reads "NAME: expected ...".
    (define (end-of-blame message)
      (let ((space (first-index message " ")))
        (and space (at? message (%fx- space 1) ": expected ") (%fx- space 1))))

    (define (blamed-name message)
      (let ((end (end-of-blame message)))
        (and end (%string->symbol (substring message 0 end)))))

    (define (without-blame message)
      (let ((end (end-of-blame message)))
        (if end (substring message (%fx+ end 2) (%string-length message)) message)))

    ;; Whether R7RS's `error` was given the arguments of R6RS's, as it is in scripts for Chez Scheme.
    (define (names-who? message irritants)
      (and (or (%symbol? message) (%not message)) (%pair? irritants) (%string? (%car irritants))))

    ;; Whether a check with this phrase fails for a result that cannot be represented.
    (define (restriction-phrase? phrase)
      (case phrase
        ((|an operand that does not overflow with ~a|
          |an exponent with a positive real part, for a base of exact zero|)
         #t)
        (else #f)))

    ;; A failure of the system reads "cannot ACTION FILE: REASON".
    (define (failed-action message)
      (cond ((at? message 0 "cannot read from ") 'read)
            ((at? message 0 "cannot write to ") 'write)
            (else #f)))

    ;; The name is in quotes, except in the message of `load`.
    (define (failed-file message)
      (let ((end (last-index message ": ")))
        (cond ((%not end) #f)
              ((at? message (%fx- end 1) "\"")
               (let ((start (%fx+ (first-index message "\"") 1)))
                 (and (%fx< start end) (substring message start (%fx- end 1)))))
              ((at? message 0 "cannot read ") (substring message 12 end))
              (else #f))))

    (define (failure-reason message)
      (let ((start (%fx+ (last-index message ": ") 2)))
        (cond ((at? message start "No such file or directory") 'does-not-exist)
              ((at? message start "File exists") 'already-exists)
              ((at? message start "Read-only file system") 'read-only)
              ((at? message start "Permission denied") 'protection)
              ((at? message start "Operation not permitted") 'protection)
              (else #f))))))
