;;; SRFI 37: a fold over the arguments of a program.

(define-library (srfi 37)
  (export (rename make-option option) option? option-names option-required-arg?
          option-optional-arg? option-processor args-fold)
  (import (schemec syntax) (schemec arguments) (schemec control) (schemec lists) (schemec strings))
  (begin
    (define-record-type option
      (make-option names required-arg? optional-arg? processor)
      option?
      (names option-names)
      (required-arg? option-required-arg?)
      (optional-arg? option-optional-arg?)
      (processor option-processor))

    (define (index-of-equals text)
      (let search ((index 3))
        (cond ((%fx<= (string-length text) index) #f)
              ((%eq? (string-ref text index) #\=) index)
              (else (search (%fx+ index 1))))))

    (define (args-fold arguments options unrecognized operand . seeds)
      (define (option-named name has-value?)
        (walk-list (pair options) ()
                   ((member name (option-names (%car pair))) (%car pair))
                   (make-option (list name) has-value? #f unrecognized)))

      (define (process option name value seeds)
        (let-values ((seeds (apply (option-processor option) option name value seeds))) seeds))

      (define (process-operand text seeds)
        (let-values ((seeds (apply operand text seeds))) seeds))

      ;; An option that ends its argument takes the next one, if it requires a value.
      (define (process-last option name rest seeds)
        (if (and (option-required-arg? option) (%pair? rest))
            (scan (%cdr rest) (process option name (%car rest) seeds))
            (scan rest (process option name #f seeds))))

      (define (scan-long text rest seeds)
        (let* ((equals (index-of-equals text))
               (name (substring text 2 (or equals (string-length text))))
               (option (option-named name (and equals #t))))
          (if equals
              (scan rest (process option name (string-copy text (%fx+ equals 1)) seeds))
              (process-last option name rest seeds))))

      (define (scan-short text index rest seeds)
        (let* ((name (string-ref text index))
               (option (option-named name #f))
               (next (%fx+ index 1)))
          (cond ((%eq? next (string-length text)) (process-last option name rest seeds))
                ((or (option-required-arg? option) (option-optional-arg? option))
                 (scan rest (process option name (string-copy text next) seeds)))
                (else (scan-short text next rest (process option name #f seeds))))))

      (define (scan arguments seeds)
        (if (more? arguments)
            (let ((text (%car arguments)) (rest (%cdr arguments)))
              (cond ((or (%fx< (string-length text) 2) (%not-eq? (string-ref text 0) #\-))
                     (scan rest (process-operand text seeds)))
                    ((%not-eq? (string-ref text 1) #\-) (scan-short text 1 rest seeds))
                    ((%fx< 2 (string-length text)) (scan-long text rest seeds))
                    (else (walk-list (pair rest) ((seeds seeds (process-operand (%car pair) seeds)))
                                     seeds))))
            seeds))

      (apply values (scan arguments seeds)))))
