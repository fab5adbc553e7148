;;; Going through the characters of a string: searches, tests, folds and filters. A criterion is a
;;; character, a character set or a predicate.

(define-library (schemec strings characters)
  (export scan-forward scan-backward string-index string-index-right string-skip string-skip-right
          string-count string-every string-any string-null?
          string-fold string-fold-right string-for-each-index string-filter string-remove)
  (import (schemec syntax) (schemec arguments)
          (only (schemec char-sets) char-set? char-set-contains?))
  (begin
    ;; Binds `meets?` to the test of a criterion. Each kind of criterion gets a copy of `form`, so
    ;; that no loop asks for the kind.
    (define-syntax with-test
      (syntax-rules ()
        ((_ (meets? criterion) form)
         (cond ((%char? criterion) (with-macro (meets? char) (%eq? char criterion) form))
               ((%procedure? criterion) (with-macro (meets? char) (criterion char) form))
               ((char-set? criterion)
                (with-macro (meets? char) (char-set-contains? criterion char) form))
               (else (%fail "a character, a character set or a predicate" criterion))))))

    (define-syntax with-macro
      (syntax-rules ()
        ((_ (name parameter) meaning form)
         (let-syntax ((name (syntax-rules () ((_ parameter) meaning)))) form))))

    ;; Gives the first index where whether the criterion is met is `wanted?`, or else `end`.
    (define (scan-forward string criterion wanted? start end)
      (with-test (meets? criterion)
        (let loop ((index start))
          (cond ((%fx<= end index) end)
                ((meets? (%string-ref string index)) (if wanted? index (loop (%fx+ index 1))))
                (wanted? (loop (%fx+ index 1)))
                (else index)))))

    ;; Gives one more than the last such index, or else `start`.
    (define (scan-backward string criterion wanted? start end)
      (with-test (meets? criterion)
        (let loop ((after end))
          (let ((index (%fx- after 1)))
            (cond ((%fx< index start) start)
                  ((meets? (%string-ref string index)) (if wanted? after (loop index)))
                  (wanted? (loop index))
                  (else after))))))

    (define-ranged (string-index string criterion) (start end (%string-length string))
      (let ((index (scan-forward string criterion #t start end)))
        (and (%fx< index end) index)))

    (define-ranged (string-skip string criterion) (start end (%string-length string))
      (let ((index (scan-forward string criterion #f start end)))
        (and (%fx< index end) index)))

    (define-ranged (string-index-right string criterion) (start end (%string-length string))
      (let ((after (scan-backward string criterion #t start end)))
        (and (%fx< start after) (%fx- after 1))))

    (define-ranged (string-skip-right string criterion) (start end (%string-length string))
      (let ((after (scan-backward string criterion #f start end)))
        (and (%fx< start after) (%fx- after 1))))

    (define-ranged (string-count string criterion) (start end (%string-length string))
      (with-test (meets? criterion)
        (do ((index start (%fx+ index 1))
             (count 0 (if (meets? (%string-ref string index)) (%fx+ count 1) count)))
            ((%fx<= end index) count))))

    ;; Defines a procedure that joins the results of a criterion with `and` or `or`.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define-ranged (name criterion string) (start end (%string-length string))
           (with-test (meets? criterion)
             (if (%fx< start end)
                 (let loop ((index start))
                   (let ((char (%string-ref string index)) (next (%fx+ index 1)))
                     (if (%fx< next end) (join (meets? char) (loop next)) (meets? char))))
                 (join)))))))

    (define-quantifier string-every and)
    (define-quantifier string-any or)

    (define string-null? (%open-coded (lambda (string) (%eq? (%string-length string) 0))))

    (define-ranged (string-fold combine seed string) (start end (%string-length string))
      (do ((index start (%fx+ index 1))
           (seed seed (combine (%string-ref string index) seed)))
          ((%fx<= end index) seed)))

    (define-ranged (string-fold-right combine seed string) (start end (%string-length string))
      (do ((index (%fx- end 1) (%fx- index 1))
           (seed seed (combine (%string-ref string index) seed)))
          ((%fx< index start) seed)))

    (define-ranged (string-for-each-index visit string) (start end (%string-length string))
      (do ((index start (%fx+ index 1))) ((%fx<= end index)) (visit index)))

    (define (select string criterion wanted? start end)
      (let ((kept (%make-string (%fx- end start) #\space)))
        (with-test (meets? criterion)
          (let loop ((index start) (count 0))
            (if (%fx< index end)
                (let ((char (%string-ref string index)))
                  (cond ((if (meets? char) wanted? (%not wanted?))
                         (%string-set! kept count char)
                         (loop (%fx+ index 1) (%fx+ count 1)))
                        (else (loop (%fx+ index 1) count))))
                (%substring kept 0 count))))))

    (define-ranged (string-filter criterion string) (start end (%string-length string))
      (select string criterion #t start end))

    (define-ranged (string-remove criterion string) (start end (%string-length string))
      (select string criterion #f start end))))
