;;; Formatters that lay data out as source code.

(define-library (schemec show pretty)
  (export pretty pretty-simply)
  (import (scheme base) (schemec show state) (schemec show data)
          (only (schemec strings substrings) string-prefix?))
  (begin
    ;; Gives how many operands come before the body of a form, or #f if it has no body.
    (define (operands-before-body form)
      (case (car form)
        ((begin case-lambda cond-expand) 0)
        ((define define-values define-syntax define-record-type define-library lambda
          let* letrec letrec* let-values let*-values let-syntax letrec-syntax parameterize
          when unless case guard syntax-rules)
         1)
        ((let) (if (symbol? (cadr form)) 2 1))
        ((do) 2)
        (else (and (with-form? form) 1))))

    (define (with-form? form)
      (let ((name (symbol->string (car form))))
        (or (string-prefix? "call-with-" name) (string-prefix? "with-" name))))

    (define (lay-out state labels datum)
      (define (put text) (emit! state text))
      (define (column) (state-column state))
      (define (room) (- (state-ref state 'width) (column)))
      (define (new-line indent) (put "\n") (put (make-string indent #\space)))
      (define (continues? rest) (and (pair? rest) (not (labeled? labels rest))))

      ;; Gives the width of an object on one line, or #f if that is more than `limit`.
      (define (flat-width object limit)
        (call/cc
         (lambda (return)
           (let ((width 0))
             (write-datum state (copy-labels labels) object #t
                          (lambda (text)
                            (set! width (+ width (width-of state text)))
                            (when (> width limit) (return #f))))
             width))))

      ;; `closers` counts the parentheses that will follow the object on its last line.
      (define (print object closers)
        (cond ((or (not (or (pair? object) (vector? object))) (equal? object '#())
                   (flat-width object (- (room) closers)))
               (write-datum state labels object #t put))
              ((not (label-for! labels object put)))
              ((vector? object) (print-data "#(" (vector->list object) closers))
              ((abbreviation labels object)
               => (lambda (mark) (put mark) (print (cadr object) closers)))
              ((and (symbol? (car object)) (continues? (cdr object))) (print-form object closers))
              (else (print-data "(" object closers))))

      (define (closers-of-first elements closers) (if (null? (cdr elements)) (+ closers 1) 0))
      (define (print-first elements closers)
        (print (car elements) (closers-of-first elements closers)))

      ;; Puts each element after the first on a line of its own.
      (define (print-aligned elements indent closers)
        (print-first elements closers)
        (print-rest (cdr elements) indent closers))

      (define (print-rest rest indent closers)
        (cond ((null? rest) (put ")"))
              ((continues? rest) (new-line indent) (print-aligned rest indent closers))
              (else (new-line indent) (put ". ") (print rest (+ closers 1)) (put ")"))))

      (define (fits-after-space? elements closers)
        (flat-width (car elements) (- (room) 1 (closers-of-first elements closers))))

      (define (print-form form closers)
        (let ((start (column)) (count (operands-before-body form)))
          (put "(")
          (print (car form) 0)
          (let ((aligned (+ (column) 1)))
            (cond (count
                   (let loop ((rest (cdr form)) (index 0))
                     (cond ((and (< index count) (continues? rest))
                            (if (or (= index 0) (symbol? (cadr form))
                                    (fits-after-space? rest closers))
                                (put " ")
                                (new-line aligned))
                            ;; These names are long, so an operand has more room on the next line.
                            (when (and (with-form? form)
                                       (not (flat-width (car rest)
                                                        (- (room) (closers-of-first rest closers)))))
                              (new-line (+ start 2)))
                            (print-first rest closers)
                            (loop (cdr rest) (+ index 1)))
                           (else (print-rest rest (+ start 2) closers)))))
                  ((fits-after-space? (cdr form) closers)
                   (put " ")
                   (print-aligned (cdr form) aligned closers))
                  (else (print-rest (cdr form) (+ start 1) closers))))))

      ;; Gives the width of a cell, if two or more fit in a row and the list is not like code.
      (define (cell-width elements)
        (and (list? elements)
             (not (and (pair? (car elements)) (symbol? (caar elements))))
             (let loop ((rest elements) (widest 0))
               (let ((width (flat-width (car rest) (- (quotient (room) 2) 1))))
                 (and width
                      (if (null? (cdr rest))
                          (+ (max widest width) 1)
                          (and (continues? (cdr rest)) (loop (cdr rest) (max widest width)))))))))

      (define (print-data opening elements closers)
        (let* ((cell (cell-width elements)) (per-row (and cell (quotient (room) cell))))
          (put opening)
          (let ((indent (column)))
            (cond (cell
                   (do ((rest elements (cdr rest))
                        (index 0 (modulo (+ index 1) per-row)))
                       ((null? rest) (put ")"))
                     (cond ((eq? rest elements))
                           ((= index 0) (new-line indent))
                           (else (put (make-string (max 1 (- (+ indent (* index cell)) (column)))
                                                   #\space))))
                     (write-datum state labels (car rest) #t put)))
                  (else (print-aligned elements indent closers))))))

      (print datum 0)
      (put "\n"))

    (define (pretty datum) (formatter (lambda (state) (lay-out state (cycle-labels datum) datum))))
    (define (pretty-simply datum) (formatter (lambda (state) (lay-out state (no-labels) datum))))))
