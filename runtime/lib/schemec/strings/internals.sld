;;; SRFI 13's tools for writing string procedures: optional ranges, and searches by the method of
;;; Knuth, Morris and Pratt that can be fed one character at a time.

(define-library (schemec strings internals)
  (export string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (schemec syntax) (schemec arguments) (schemec defaults) (only (schemec errors) error)
          (only (schemec strings) char=?))
  (begin
    (define (substring-spec-ok? string start end)
      (and (%string? string) (%fixnum? start) (%fixnum? end)
           (%fx<= 0 start) (%fx<= start end) (%fx<= end (%string-length string))))

    (define (check-substring-spec caller string start end)
      (unless (substring-spec-ok? string start end)
        (error "a procedure needs a string, and a start and an end within it:"
               caller string start end)))

    (define (string-parse-start+end caller string arguments)
      (let* ((start (if (more? arguments) (%car arguments) 0))
             (rest (if (%pair? arguments) (%cdr arguments) '()))
             (end (if (more? rest) (%car rest) (%string-length string))))
        (check-substring-spec caller string start end)
        (%values (if (%pair? rest) (%cdr rest) '()) start end)))

    (define (string-parse-final-start+end caller string arguments)
      (let-values (((rest start end) (string-parse-start+end caller string arguments)))
        (unless (%null? rest) (error "a procedure got arguments after its range:" caller rest))
        (%values start end)))

    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) caller string arguments form ...)
         (let-values (((start end) (string-parse-final-start+end caller string arguments)))
           form ...))
        ((_ (start end rest) caller string arguments form ...)
         (let-values (((rest start end) (string-parse-start+end caller string arguments)))
           form ...))))

    (define (kmp-step pattern restarts char matched same? start)
      (unless (%fx-below? matched (%vector-length restarts))
        (%fail "a count below ~a" matched (%vector-length restarts)))
      (unless (%fx-below? start (%string-length pattern))
        (%fail "a start below ~a" start (%string-length pattern)))
      (let loop ((matched matched))
        (cond ((%eq? matched -1) 0)
              ((same? char (%string-ref pattern (%fx+ start matched))) (%fx+ matched 1))
              (else (let ((fewer (%vector-ref restarts matched)))
                      (unless (and (%fx<= -1 fewer) (%fx< fewer matched))
                        (%fail "a restart vector" restarts))
                      (loop fewer))))))

    ;; No restart leads to a character that is the same as the one that just failed.
    (define-with-defaults (make-kmp-restart-vector pattern)
        ((same? char=?) (start 0) (end (%string-length pattern)))
      (check-range start end (%string-length pattern))
      (let ((restarts (%make-vector (%fx- end start) -1)))
        (let loop ((index 1) (border 0))
          (if (%fx< index (%vector-length restarts))
              (let ((char (%string-ref pattern (%fx+ start index))))
                (%vector-set! restarts index
                              (if (same? char (%string-ref pattern (%fx+ start border)))
                                  (%vector-ref restarts border)
                                  border))
                (loop (%fx+ index 1) (kmp-step pattern restarts char border same? start)))
              restarts))))

    (define-with-defaults (string-kmp-partial-search pattern restarts text matched)
        ((same? char=?) (pattern-start 0) (start 0) (end (%string-length text)))
      (check-range start end (%string-length text))
      (let loop ((index start) (matched matched))
        (cond ((%eq? matched (%vector-length restarts)) (%fx- 0 index))
              ((%eq? index end) matched)
              (else (loop (%fx+ index 1)
                          (kmp-step pattern restarts (%string-ref text index) matched same?
                                    pattern-start))))))))
