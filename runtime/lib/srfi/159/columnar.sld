;;; Formatters that set text in columns.

(define-library (srfi 159 columnar)
  (export columnar tabular show-columns wrapped wrapped/list wrapped/char justified
          from-file line-numbers)
  (import (scheme base) (only (schemec files) open-input-file) (schemec defaults)
          (only (schemec strings characters) string-index)
          (schemec show state) (schemec show sequences) (schemec show fitting)
          (schemec show numbers) (schemec show wrapping))
  (begin
    ;; Gives a thunk that runs `object`, in a copy of `outer`, until it ends its next line. The thunk
    ;; gives that line, or #f when there are no more.
    (define (line-generator outer object)
      (define state (copy-state outer))
      (define return #f)
      (define (yield! line)
        (call/cc (lambda (continuation) (set! resume continuation) (return line))))
      (define (take-line! state)
        (let ((line (get-output-string (state-ref state 'port))))
          (state-set! state 'port (open-output-string))
          line))
      (define (output text)
        (formatter
         (lambda (current)
           (let loop ((start 0))
             (let ((end (string-index text #\newline start)))
               (run-formatter state
                              (default-output (substring text start (or end (string-length text)))))
               (when end
                 (state-set! state 'row (+ (state-ref state 'row) 1))
                 (state-set! state 'col 0)
                 (yield! (take-line! state))
                 (loop (+ end 1)))))
           (state-set! current 'row (state-ref state 'row))
           (state-set! current 'col (state-column state)))))
      (define (resume ignored)
        (run-formatter state
                       (each (with! (port (open-output-string)) (output output) (col 0)) object))
        (let ((line (take-line! state)))
          (unless (string=? line "") (yield! line))
          (set! resume (lambda (ignored) #f))
          (return #f)))
      (lambda ()
        (call/cc (lambda (continuation) (set! return continuation) (resume #f)))))

    ;; Each column is a list of a mapper for its lines, a formatter, and optionally whether it is
    ;; endless. The rows stop when the columns that are not endless have, or else when all have.
    (define (show-columns . columns)
      (define (endless? column) (and (pair? (cddr column)) (list-ref column 2)))
      (formatter
       (lambda (state)
         (let ((generators (map (lambda (column) (line-generator state (cadr column))) columns))
               (all-endless? (not (memq #f (map endless? columns)))))
           (define (counts? column line) (and line (or all-endless? (not (endless? column))) #t))
           (let next-row ()
             (let ((lines (map (lambda (next-line) (next-line)) generators)))
               (when (memq #t (map counts? columns lines))
                 (for-each (lambda (column line) (run-formatter state ((car column) (or line ""))))
                           columns lines)
                 (emit! state "\n")
                 (next-row))))))))

    ;; `width` is a number of characters, a fraction of the free width, or #f.
    (define-record-type column
      (make-column content width alignment endless?)
      column?
      (content column-content)
      (width column-width)
      (alignment column-alignment)
      (endless? column-endless?))

    ;; Gives a list of columns, and of the strings that are borders.
    (define (parse-columns items)
      (let loop ((items items) (width #f) (alignment 'left) (endless? #f))
        (if (null? items)
            '()
            (let ((item (car items)) (rest (cdr items)))
              (cond ((string? item) (cons item (loop rest width alignment endless?)))
                    ((formatter? item)
                     (cons (make-column item width alignment endless?) (parse-columns rest)))
                    ((memq item '(left right center)) (loop rest width item endless?))
                    ((eq? item 'infinite) (loop rest width alignment #t))
                    ((and (real? item) (> item 0) (or (integer? item) (< item 1)))
                     (loop rest (exact item) alignment endless?))
                    (else (%fail "a formatter, a border, a width, an alignment or infinite"
                                 item)))))))

    (define (share-width state parts)
      (define (sum numbers) (apply + (map (lambda (number) (or number 0)) numbers)))
      (let* ((asked (map (lambda (part) (if (string? part) (width-of state part) (column-width part)))
                         parts))
             (free (max 0 (- (state-ref state 'width)
                             (sum (map (lambda (width) (and (integer? width) width)) asked)))))
             (known (map (lambda (width)
                           (if (or (not width) (integer? width)) width (round (* width free))))
                         asked)))
        (let share ((widths known)
                    (left (max 0 (- (state-ref state 'width) (sum known))))
                    (takers (sum (map (lambda (width) (if width 0 1)) known))))
          (cond ((null? widths) '())
                ((car widths) (cons (car widths) (share (cdr widths) left takers)))
                (else (let ((width (ceiling (/ left takers))))
                        (cons width (share (cdr widths) (- left width) (- takers 1)))))))))

    (define (set-columns parts widths)
      (define (specify part width last?)
        (if (string? part)
            (list (lambda (line) part) nothing #t)
            (list (lambda (line)
                    (case (column-alignment part)
                      ((right) (padded width line))
                      ((center) (if last? (centered-at-end width line) (padded/both width line)))
                      (else (if last? line (padded/right width line)))))
                  (with ((width width)) (column-content part))
                  (column-endless? part))))
      (apply show-columns
             (let recur ((parts parts) (widths widths))
               (if (null? parts)
                   '()
                   (cons (specify (car parts) (car widths) (null? (cdr parts)))
                         (recur (cdr parts) (cdr widths)))))))

    (define (centered-at-end width line)
      (fn (string-width col)
        (each (space-to (+ col (quotient (- width (string-width line)) 2))) line)))

    (define (columnar . items)
      (let ((parts (parse-columns items)))
        (formatter (lambda (state)
                     (run-formatter state (set-columns parts (share-width state parts)))))))

    ;; Gives a column of the lines that `column` makes in `width`, as wide as the widest of them.
    (define (measured state column width)
      (let ((next-line (line-generator state (with ((width width)) (column-content column)))))
        (do ((line (next-line) (next-line))
             (lines '() (cons line lines))
             (widest (if (column-width column) width 0) (max widest (width-of state line))))
            ((not line)
             (make-column (joined/suffix displayed (reverse lines) nl) widest
                          (column-alignment column) #f)))))

    (define (tabular . items)
      (let ((parts (parse-columns items)))
        (formatter
         (lambda (state)
           (let* ((widths (share-width state parts))
                  (finite? (lambda (part) (and (column? part) (not (column-endless? part)))))
                  (parts (map (lambda (part width)
                                (if (finite? part) (measured state part width) part))
                              parts widths)))
             (run-formatter state
                            (set-columns parts
                                         (map (lambda (part width)
                                                (if (finite? part) (column-width part) width))
                                              parts widths))))))))

    (define (from-file name)
      (formatter (lambda (state)
                   (let ((port (open-input-file name)))
                     (do ((line (read-line port) (read-line port)))
                         ((eof-object? line) (close-port port))
                       (emit! state line)
                       (emit! state "\n"))))))

    (define-with-defaults (line-numbers) ((start 1))
      (joined/range (lambda (number) (each (numeric number #f 0) nl)) start))))
