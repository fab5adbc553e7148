;;; Formatters that write data on one line, a piece at a time, so that endless data can be trimmed.

(define-library (schemec show data)
  (export written written-simply write-datum cycle-labels no-labels copy-labels labeled? label-for!
          abbreviation)
  (import (scheme base) (scheme write)
          (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set!)
          (schemec show state) (schemec show numbers))
  (begin
    ;; `marks` is #f, or a table in which the objects that need labels have the symbol cycle.
    ;; `numbers` pairs those that have been written with their labels, the latest first.
    (define-record-type labels
      (make-labels marks numbers)
      labels?
      (marks label-marks)
      (numbers label-numbers set-label-numbers!))

    (define (no-labels) (make-labels #f '()))
    (define (copy-labels labels) (make-labels (label-marks labels) (label-numbers labels)))

    (define (compound? object) (or (pair? object) (vector? object)))

    (define (cycle-labels datum)
      (let ((marks (and (compound? datum) (make-hash-table eq?))))
        (let visit ((object datum))
          (when (compound? object)
            (case (hash-table-ref/default marks object 'new)
              ((new)
               (hash-table-set! marks object 'open)
               (cond ((vector? object) (vector-for-each visit object))
                     (else (visit (car object)) (visit (cdr object))))
               (when (eq? (hash-table-ref/default marks object #f) 'open)
                 (hash-table-set! marks object 'closed)))
              ((open) (hash-table-set! marks object 'cycle)))))
        (make-labels marks '())))

    (define (labeled? labels object)
      (and (label-marks labels)
           (eq? (hash-table-ref/default (label-marks labels) object #f) 'cycle)))

    ;; Passes the object's label, if it has one, to `put`. Tells whether its contents must follow.
    (define (label-for! labels object put)
      (define numbers (label-numbers labels))
      (define (put-label number end) (put (string-append "#" (number->string number) end)))
      (cond ((not (labeled? labels object)) #t)
            ((assq object numbers) => (lambda (known) (put-label (cdr known) "#") #f))
            (else (let ((number (if (null? numbers) 0 (+ (cdar numbers) 1))))
                    (set-label-numbers! labels (cons (cons object number) numbers))
                    (put-label number "=")
                    #t))))

    (define (abbreviation labels pair)
      (and (pair? (cdr pair)) (null? (cddr pair)) (not (labeled? labels (cdr pair)))
           (case (car pair)
             ((quote) "'")
             ((quasiquote) "`")
             ((unquote) (and (not (begins-with-at? (cadr pair))) ","))
             ((unquote-splicing) ",@")
             (else #f))))

    (define (begins-with-at? object)
      (and (symbol? object) (string<=? "@" (symbol->string object))
           (string<? (symbol->string object) "A")))

    (define (write-datum state labels datum abbreviate? put)
      (define (write-object object)
        (cond ((number? object) (put (readable-number object state)))
              ((not (compound? object))
               (let ((port (open-output-string)))
                 (write object port)
                 (put (get-output-string port))))
              ((not (label-for! labels object put)))
              ((vector? object) (put "#") (write-elements (vector->list object)))
              ((and abbreviate? (abbreviation labels object))
               => (lambda (mark) (put mark) (write-object (cadr object))))
              (else (write-elements object))))
      (define (write-elements elements)
        (put "(")
        (when (pair? elements)
          (let loop ((pair elements))
            (write-object (car pair))
            (let ((rest (cdr pair)))
              (cond ((null? rest))
                    ((and (pair? rest) (not (labeled? labels rest))) (put " ") (loop rest))
                    (else (put " . ") (write-object rest))))))
        (put ")"))
      (write-object datum))

    (define (writing datum find-labels)
      (formatter (lambda (state)
                   (write-datum state (find-labels) datum #f (lambda (text) (emit! state text))))))

    (define (written datum) (writing datum (lambda () (cycle-labels datum))))
    (define (written-simply datum) (writing datum no-labels))))
