;;; Matches the patterns of `syntax-case`, and fills the templates of `syntax`.
;;;
;;; The expander gives each as a constant, in which a pair or the empty list stands for itself:
;;;
;;; | Part | In a pattern | In a template |
;;; |---|---|---|
;;; | `#t` | Anything | |
;;; | A fixnum | The variable of that index | The occurrence of that index |
;;; | `#(name symbol form key)` | A literal | An identifier |
;;; | `#(constant datum)`, `#(vector list)` | Those | Those |
;;; | `#(repeat part first end spared rest)` | `part ...`, whose variables run from `first` to `end`, and then `rest`, which takes `spared` elements | |
;;; | `#(repeat part occurrences)` | | An element `part ...` that steps through those |

(define-library (schemec macros patterns)
  (export match-pattern fill-template)
  (import (schemec syntax) (schemec equivalence) (schemec lists) (schemec mapping) (schemec vectors)
          (schemec r6rs errors) (schemec macros objects))
  (begin
    ;; Gives a vector of what each of the `count` variables matched, or #f.
    (define (match-pattern input count pattern anchor)
      (define matches (%make-vector count #f))

      (define (matches? x pattern)
        (cond ((%pair? pattern)
               (let ((x (unwrap x)))
                 (and (%pair? x)
                      (matches? (%car x) (%car pattern))
                      (matches? (%cdr x) (%cdr pattern)))))
              ((%fixnum? pattern) (%vector-set! matches pattern x) #t)
              ((%null? pattern) (%null? (unwrap x)))
              ((%eq? pattern #t) #t)
              (else
               (case (%vector-ref pattern 0)
                 ((name) (and (identifier? x) (free-identifier=? x (identifier-at pattern anchor))))
                 ((constant) (equal? (unwrap x) (%vector-ref pattern 1)))
                 ((vector) (let ((x (unwrap x)))
                             (and (%vector? x) (matches? (vector->list x) (%vector-ref pattern 1)))))
                 (else (matches-repeat? x pattern))))))

      (define (matches-repeat? x pattern)
        (let* ((first (%vector-ref pattern 2))
               (columns (%make-vector (%fx- (%vector-ref pattern 3) first) '())))
          (define (for-each-column change!)
            (do ((index 0 (%fx+ index 1))) ((%eq? index (%vector-length columns)))
              (change! index (%fx+ first index) (%vector-ref columns index))))
          (let loop ((x x) (turns (%fx- (pair-count x) (%vector-ref pattern 4))))
            (if (%fx< 0 turns)
                (let ((x (unwrap x)))
                  (and (matches? (%car x) (%vector-ref pattern 1))
                       (begin
                         (for-each-column
                          (lambda (index variable column)
                            (%vector-set! columns index (%cons (%vector-ref matches variable) column))))
                         (loop (%cdr x) (%fx- turns 1)))))
                (begin
                  (for-each-column
                   (lambda (index variable column) (%vector-set! matches variable (reverse column))))
                  (matches? x (%vector-ref pattern 5)))))))

      (and (matches? input pattern) matches))

    (define (pair-count x)
      (let loop ((x (unwrap x)) (count 0))
        (if (%pair? x) (loop (unwrap (%cdr x)) (%fx+ count 1)) count)))

    ;; Each occurrence of a variable is an element of one of `sources`, at its entry of `indices`.
    (define (fill-template sources indices template anchor)
      (define cursors (vector-map (lambda (source index) (%vector-ref source index)) sources indices))

      (define (fill part)
        (cond ((%pair? part) (fill-element (%car part) (fill (%cdr part))))
              ((%fixnum? part) (%vector-ref cursors part))
              ((%null? part) part)
              (else (case (%vector-ref part 0)
                      ((name) (identifier-at part anchor))
                      ((constant) (%vector-ref part 1))
                      (else (list->vector (fill (%vector-ref part 1))))))))

      ;; Gives the elements that `part` stands for, followed by `rest`.
      (define (fill-element part rest)
        (if (and (%vector? part) (%eq? (%vector-ref part 0) 'repeat))
            (fill-repeat (%vector-ref part 1) (%vector-ref part 2) rest)
            (%cons (fill part) rest)))

      (define (fill-repeat part stepped rest)
        (define (point-at! values)
          (for-each (lambda (occurrence value) (%vector-set! cursors occurrence value)) stepped values))
        (let* ((columns (map (lambda (occurrence) (%vector-ref cursors occurrence)) stepped))
               (turns (length (%car columns))))
          (for-each (lambda (column)
                      (unless (%eq? (length column) turns)
                        (raise-syntax-violation
                         'syntax "lists of different lengths lie under one ellipsis" #f #f)))
                    (%cdr columns))
          (let loop ((left (map reverse columns)) (rest rest))
            (cond ((%null? (%car left)) (point-at! columns) rest)
                  (else (point-at! (map car left))
                        (loop (map cdr left) (fill-element part rest)))))))

      (fill template))))
