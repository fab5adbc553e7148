;;; Lays a datum out over lines, much as Chez Scheme's `pretty-print` does.

(define-library (schemec format pretty)
  (export add-pretty!)
  (import (schemec syntax) (schemec lists) (only (schemec vectors) vector->list)
          (schemec format buffers))
  (begin
    (define line-length 75)
    (define most-after-indentation 60)

    ;; A layout is a string or a group of layouts. If a group is too wide for its line, it keeps its
    ;; first `kept` parts there, and starts others on lines of their own, `indent` columns in. It
    ;; puts several on a line if `filled?`.
    (define-record-type group
      (make-group opener closer parts width kept indent filled?)
      #f
      (opener group-opener)
      (closer group-closer)
      (parts group-parts)
      (width group-width)
      (kept group-kept)
      (indent group-indent)
      (filled? group-filled?))

    (define (width layout) (if (%string? layout) (%string-length layout) (group-width layout)))

    (define (group-of opener closer parts kept indent filled?)
      (do ((rest parts (%cdr rest))
           (total (%fx+ (%string-length opener) (%string-length closer))
                  (%fx+ total (%fx+ (width (%car rest)) (if (%null? (%cdr rest)) 0 1)))))
          ((%null? rest) (make-group opener closer parts total kept indent filled?))))

    (define abbreviations
      '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@")))

    ;; Each row has keywords, how many parts their forms keep, their indent, and the role of each
    ;; part. The last role serves for all later parts.
    (define keyword-styles
      '(((define lambda) 2 2 #f formals #f)
        ((let let* letrec letrec* let-values let*-values parameterize fluid-let do let-syntax)
         2 2 #f bindings #f)
        ((cond case-lambda) 1 2 #f clause)
        ((case syntax-rules) 2 2 #f #f clause)
        ((syntax-case) 3 2 #f #f #f clause)
        ((when unless set! define-syntax) 2 2 #f)
        ((begin) 1 2 #f)
        ((if or) 2 4 #f)
        ((and) 2 5 #f)))

    (define (keyword-style form)
      (if (and (%eq? (%car form) 'let) (%pair? (%cdr form)) (%symbol? (cadr form)))
          '(3 2 #f #f bindings #f)
          (let search ((rows keyword-styles))
            (and (%pair? rows)
                 (if (memq (%car form) (caar rows)) (cdar rows) (search (%cdr rows)))))))

    (define (written x)
      (let ((buffer (make-buffer)))
        (add-written! buffer x)
        (buffer->string buffer)))

    ;; A short operator keeps its first operand beside it, and a long list is filled.
    (define (ordinary-group parts)
      (let ((count (length parts)) (first-width (width (%car parts))))
        (cond ((%fx< 20 count) (group-of "(" ")" parts 1 1 #t))
              ((%fx< 3 first-width) (group-of "(" ")" parts 1 2 (%fx< 5 count)))
              (else (group-of "(" ")" parts 2 (%fx+ first-width 2) (%fx< 5 count))))))

    ;; A walk of a datum takes under two steps for each character of its written text, unless the
    ;; datum is circular. Then that text is its layout.
    (define (layout-of datum)
      (define text (written datum))
      (define fuel (%fx* 2 (%string-length text)))
      (define (parts-of items roles)
        (set! fuel (%fx- fuel 1))
        (cond ((or (%null? items) (%fx< fuel 0)) '())
              ((%pair? items)
               (let ((first (lay-out (%car items) (%car roles))))
                 (%cons first (parts-of (%cdr items) (if (%null? (%cdr roles)) roles (%cdr roles))))))
              (else (list "." (lay-out items #f)))))
      (define (lay-out x role)
        (cond ((%fx< fuel 1) "")
              ((%vector? x) (group-of "#(" ")" (parts-of (vector->list x) '(#f)) 1 2 #t))
              ((%not (%pair? x)) (written x))
              ((%eq? role 'clause) (group-of "[" "]" (parts-of x '(#f)) 1 1 #f))
              ((%eq? role 'binding) (group-of "[" "]" (parts-of x '(#f)) 2 1 #f))
              ((%eq? role 'bindings) (group-of "(" ")" (parts-of x '(binding)) 1 1 #f))
              ((%eq? role 'formals) (group-of "(" ")" (parts-of x '(#f)) 1 1 #t))
              ((and (%pair? (%cdr x)) (%null? (cddr x)) (assq (%car x) abbreviations))
               => (lambda (row) (group-of (%cdr row) "" (parts-of (%cdr x) '(#f)) 1 1 #f)))
              ((keyword-style x)
               => (lambda (style)
                    (group-of "(" ")" (parts-of x (cddr style)) (%car style) (cadr style) #f)))
              (else (ordinary-group (parts-of x '(#f))))))
      (let ((layout (lay-out datum #f)))
        (if (%fx< fuel 1) text layout)))

    (define (add-pretty! buffer datum)
      (define last-column most-after-indentation)
      (define line-start 0)
      (define (column) (%fx- (buffer-length buffer) line-start))
      (define (fits? layout more) (%fx<= (%fx+ (column) (%fx+ (width layout) more)) last-column))
      (define (start-line! indent)
        (add-char! buffer #\newline)
        (set! line-start (buffer-length buffer))
        (add-repeated! buffer #\space indent)
        (let ((most (%fx+ indent most-after-indentation)))
          (set! last-column (if (%fx< most line-length) most line-length))))
      ;; The `closers` are the count of characters that must follow on the same line.
      (define (add! layout closers)
        (if (%string? layout) (add-string! buffer layout) (add-group! layout closers)))
      (define (add-group! group closers)
        (let ((flat? (fits? group closers))
              (indent (%fx+ (column) (group-indent group))))
          (add-string! buffer (group-opener group))
          (let next ((parts (group-parts group)) (index 0) (previous-start line-start))
            (when (%pair? parts)
              (let ((closers (if (%null? (%cdr parts))
                                 (%fx+ closers (%string-length (group-closer group)))
                                 0)))
                (cond ((%eq? index 0))
                      ((or flat?
                           (%fx< index (group-kept group))
                           (and (group-filled? group)
                                (%eq? previous-start line-start)
                                (fits? (%car parts) (%fx+ closers 1))))
                       (add-char! buffer #\space))
                      (else (start-line! indent)))
                (let ((start line-start))
                  (add! (%car parts) closers)
                  (next (%cdr parts) (%fx+ index 1) start)))))
          (add-string! buffer (group-closer group))))
      (set! line-start (%fx- (buffer-length buffer) (buffer-column buffer)))
      (add! (layout-of datum) 0)
      (add-char! buffer #\newline))))
