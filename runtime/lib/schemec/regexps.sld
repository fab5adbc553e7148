;;; Compiled regular expressions and their matches. Automata find the ends of a match where they
;;; can, and the backtracker then finds its submatches only if they are asked for.

(define-library (schemec regexps)
  (export regexp regexp? regexp->sre valid-sre? match-whole match-from
          regexp-match? regexp-match-count match-string match-start match-end
          regexp-match-submatch-start regexp-match-submatch-end)
  (import (scheme base) (schemec regexps syntax) (schemec regexps program)
          (schemec regexps automaton) (schemec regexps backtracking))
  (begin
    ;; The matcher is behind a thunk, so that writing a regexp does not write its automata.
    (define-record-type compiled-regexp
      (make-regexp sre get-matcher)
      regexp?
      (sre regexp-sre)
      (get-matcher matcher-getter))

    (define (matcher-of re) ((matcher-getter re)))

    ;; Each of the three automata is #f until it is needed.
    (define-record-type matcher
      (make-matcher pattern program automata? anchored? searcher checker reverser)
      matcher?
      (pattern matcher-pattern)
      (program matcher-program)
      (automata? has-automata?)
      (anchored? anchored?)
      (searcher known-searcher set-searcher!)
      (checker known-checker set-checker!)
      (reverser known-reverser set-reverser!))

    ;; The text that was searched runs from `text-start` to `text-end`. `slots` may be #f so far.
    (define-record-type regexp-match
      (make-match regexp string text-start text-end start end slots)
      regexp-match?
      (regexp match-regexp)
      (string match-string)
      (text-start match-text-start)
      (text-end match-text-end)
      (start match-start)
      (end match-end)
      (slots known-slots set-slots!))

    (define (copy-sre sre)
      (cond ((pair? sre) (map copy-sre sre))
            ((string? sre) (string-copy sre))
            (else sre)))

    (define (begins-with-bos? tree)
      (and (pair? tree)
           (case (car tree)
             ((boundary) (eq? (cadr tree) 'bos))
             ((seq) (and (pair? (cdr tree)) (begins-with-bos? (cadr tree))))
             ((group) (begins-with-bos? (list-ref tree 2)))
             (else #f))))

    (define (compile-regexp sre)
      (let ((pattern (parse-sre sre error)))
        (define (uses? feature) (pattern-uses? pattern feature))
        (define matcher
          (make-matcher pattern (compile-pattern pattern #f)
                        (not (or (uses? 'look) (uses? 'grapheme) (uses? 'backref)))
                        (begins-with-bos? (pattern-tree pattern))
                        #f #f #f))
        (make-regexp (copy-sre sre) (lambda () matcher))))

    ;; The last few regexps are kept, so that a loop which passes an SRE compiles it once.
    (define recent-regexps (make-vector 16 #f))
    (define oldest-recent 0)

    (define (regexp sre)
      (if (regexp? sre)
          sre
          (let search ((index 0))
            (let ((known (and (< index (vector-length recent-regexps))
                              (vector-ref recent-regexps index))))
              (cond ((not known)
                     (let ((new (compile-regexp sre)))
                       (vector-set! recent-regexps oldest-recent new)
                       (set! oldest-recent
                             (modulo (+ oldest-recent 1) (vector-length recent-regexps)))
                       new))
                    ((equal? sre (regexp-sre known)) known)
                    (else (search (+ index 1))))))))

    (define (regexp->sre re) (copy-sre (regexp-sre (regexp re))))

    (define (valid-sre? object)
      (or (regexp? object)
          (call/cc (lambda (return) (parse-sre object (lambda (message part) (return #f))) #t))))

    (define (uses? matcher feature) (pattern-uses? (matcher-pattern matcher) feature))

    ;; A non-greedy repetition would mean nothing if the longest match won, and with back references
    ;; the longest could be found only by trying every way.
    (define (prefers-longest? matcher)
      (not (or (uses? matcher 'non-greedy) (uses? matcher 'backref))))

    (define-syntax define-automaton
      (syntax-rules ()
        ((_ (name matcher) known keep! program floating? longest?)
         (define (name matcher)
           (unless (known matcher)
             (keep! matcher (make-automaton program floating? longest? (uses? matcher 'boundary))))
           (known matcher)))))

    (define-automaton (searcher matcher) known-searcher set-searcher!
      (matcher-program matcher) (not (anchored? matcher)) (prefers-longest? matcher))

    (define-automaton (checker matcher) known-checker set-checker! (matcher-program matcher) #f #t)

    (define-automaton (reverser matcher) known-reverser set-reverser!
      (compile-pattern (matcher-pattern matcher) #t) #f #t)

    (define (find-slots re string start end first last goal)
      (let ((matcher (matcher-of re)))
        (backtrack (matcher-program matcher) string start end first last goal
                   (not (uses? matcher 'backref)))))

    (define (match-by-backtracking re string start end first last goal)
      (let ((slots (find-slots re string start end first last goal)))
        (and slots
             (make-match re string start end (vector-ref slots 0) (vector-ref slots 1) slots))))

    ;; The callers of this procedure and the next have checked the range.
    (define (match-whole re string start end)
      (let ((matcher (matcher-of re)))
        (if (has-automata? matcher)
            (and (eq? (scan-to-end (checker matcher) string start end start end) end)
                 (make-match re string start end start end #f))
            (match-by-backtracking re string start end start start end))))

    ;; Gives the leftmost match that begins at `from` or later. The longest match that the reversed
    ;; pattern has from its end leads back to its start, since no match begins further left.
    (define (match-from re string from start end)
      (let ((matcher (matcher-of re)))
        (if (has-automata? matcher)
            (let ((to (scan-to-end (searcher matcher) string from end start end)))
              (and to
                   (make-match re string start end
                               (if (anchored? matcher)
                                   from
                                   (scan-to-start (reverser matcher) string to from start end))
                               to #f)))
            (match-by-backtracking re string start end from (if (anchored? matcher) from end)
                                   (if (prefers-longest? matcher) 'longest 'first)))))

    (define (match-slots match)
      (unless (known-slots match)
        (set-slots! match (find-slots (match-regexp match) (match-string match)
                                      (match-text-start match) (match-text-end match)
                                      (match-start match) (match-start match) (match-end match))))
      (or (known-slots match)
          (error "a string has changed since it was matched:" (match-string match))))

    (define (match-pattern match) (matcher-pattern (matcher-of (match-regexp match))))
    (define (regexp-match-count match) (pattern-groups (match-pattern match)))

    ;; Gives the start, if `side` is 0, or the end, if it is 1, of the field's first matched group.
    (define (submatch-position match field side)
      (let ((groups (field-groups (match-pattern match) field)))
        (when (and (null? groups) (not (and (exact-integer? field) (> field 0))))
          (%fail "the number or the name of a submatch" field))
        (let search ((groups groups))
          (and (pair? groups)
               (or (vector-ref (match-slots match) (+ (* 2 (car groups)) side))
                   (search (cdr groups)))))))

    (define (regexp-match-submatch-start match field)
      (if (eq? field 0) (match-start match) (submatch-position match field 0)))

    (define (regexp-match-submatch-end match field)
      (if (eq? field 0) (match-end match) (submatch-position match field 1)))))
