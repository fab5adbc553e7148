;;; Checking an SRE, and reducing it to a tree of these few forms:
;;;
;;;     CHAR   CHAR-SET   (seq TREE ...)   (or TREE ...)   (repeat LEAST MOST-OR-#F GREEDY? TREE)
;;;     (group NUMBER TREE)   (boundary NAME)   (look BEHIND? WANTED? TREE)   (backref FIELD FOLD)

(define-library (schemec regexps syntax)
  (export parse-sre pattern-tree pattern-groups pattern-names pattern-uses? field-groups)
  (import (scheme base) (schemec regexps sets))
  (begin
    ;; `names` pairs names with the numbers of groups, in rising order. `features` lists which of
    ;; boundary, grapheme, look, backref and non-greedy occur.
    (define-record-type pattern
      (make-pattern tree groups names features)
      pattern?
      (tree pattern-tree)
      (groups pattern-groups)
      (names pattern-names)
      (features pattern-features))

    (define (pattern-uses? pattern feature)
      (and (memq feature (pattern-features pattern)) #t))

    ;; Gives the numbers of the groups that a number or a name refers to.
    (define (field-groups pattern field)
      (if (exact-integer? field)
          (if (<= 0 field (pattern-groups pattern)) (list field) '())
          (let select ((names (pattern-names pattern)))
            (cond ((null? names) '())
                  ((eq? (caar names) field) (cons (cdar names) (select (cdr names))))
                  (else (select (cdr names)))))))

    ;; A counted repetition is compiled to copies of its body, each of which counts.
    (define most-parts 1000000)

    ;; Alternatives that are all sets become one set if there are no more than these.
    (define most-united 16)

    ;; `reject` gets a message and the part at fault, and must not return.
    (define (parse-sre whole reject)
      (define groups 0)
      (define names '())
      (define features '())
      (define references '())
      (define parts 0)

      (define (count-parts! count)
        (set! parts (+ parts count))
        (when (> parts most-parts)
          (reject "a regular expression may not have more parts than" most-parts)))

      (define (note! feature)
        (unless (memq feature features) (set! features (cons feature features))))

      (define (malformed sre) (reject "this is not a regular expression:" sre))

      (define (boundary name)
        (note! (if (memq name '(grapheme-edge in-grapheme)) 'grapheme 'boundary))
        (list 'boundary name))

      (define (set-of sre context) (sre->set sre context (lambda () (count-parts! 1))))

      (define (parse sre context capture?)
        (count-parts! 1)
        (cond ((char? sre) (if (case-folder context) (set-of sre context) sre))
              ((string? sre) (sequence (string->list sre) context capture?))
              ((symbol? sre) (parse-name sre context))
              ((and (pair? sre) (list? sre)) (parse-form sre context capture?))
              (else (or (set-of sre context) (malformed sre)))))

      (define (parse-each sres context capture?)
        (map (lambda (sre) (parse sre context capture?)) sres))

      (define (sequence sres context capture?)
        (let ((trees (parse-each sres context capture?)))
          (if (and (pair? trees) (null? (cdr trees))) (car trees) (cons 'seq trees))))

      (define (parse-name name context)
        (let ((ascii? (ascii-context? context)) (any (set-of 'any context)))
          (case name
            ((epsilon) '(seq))
            ((bos eos bol eol) (boundary name))
            ((bow) (boundary (if ascii? 'ascii-bow 'bow)))
            ((eow) (boundary (if ascii? 'ascii-eow 'eow)))
            ((nwb) (boundary (if ascii? 'ascii-nwb 'nwb)))
            ((word) (parse '(word+ any) context #f))
            ((bog eog) (if ascii? '(seq) (boundary 'grapheme-edge)))
            ((grapheme)
             (if ascii?
                 any
                 `(seq ,any (repeat 0 #f #t (seq ,(boundary 'in-grapheme) ,any))
                       ,(boundary 'grapheme-edge))))
            (else (or (set-of name context) (malformed name))))))

      (define (parse-form sre context capture?)
        (define operands (cdr sre))
        (define (body skipped) (sequence (list-tail operands skipped) context capture?))
        (define (operand index valid?)
          (if (and (< index (length operands)) (valid? (list-ref operands index)))
              (list-ref operands index)
              (malformed sre)))
        (define (count index) (operand index (lambda (n) (and (exact-integer? n) (>= n 0)))))
        (define (limit) (and (operand 1 (lambda (most) #t)) (count 1)))
        (define (repeat least most greedy? skipped)
          (when (and most (< most least)) (malformed sre))
          (unless greedy? (note! 'non-greedy))
          (let* ((before parts) (tree (body skipped)))
            (count-parts! (* (+ (- parts before) 1) (max 0 (- (or most least) 1))))
            (list 'repeat least most greedy? tree)))
        (define (group name)
          (if capture?
              (let ((number (+ groups 1)))
                (set! groups number)
                (when name (set! names (cons (cons name number) names)))
                (list 'group number (body (if name 1 0))))
              (body (if name 1 0))))
        (define (look behind? wanted?)
          (note! 'look)
          (list 'look behind? wanted? (body 0)))
        (case (car sre)
          ((: seq) (body 0))
          ((or |\||)
           (or (and (<= (length operands) most-united) (set-of sre context))
               (cons 'or (parse-each operands context capture?))))
          ((* zero-or-more) (repeat 0 #f #t 0))
          ((+ one-or-more) (repeat 1 #f #t 0))
          ((? optional) (repeat 0 1 #t 0))
          ((= exactly) (repeat (count 0) (count 0) #t 1))
          ((>= at-least) (repeat (count 0) #f #t 1))
          ((** repeated) (repeat (count 0) (limit) #t 2))
          ((?? non-greedy-optional) (repeat 0 1 #f 0))
          ((*? non-greedy-zero-or-more) (repeat 0 #f #f 0))
          ((**? non-greedy-repeated) (repeat (count 0) (limit) #f 2))
          (($ submatch) (group #f))
          ((-> => submatch-named) (group (operand 0 symbol?)))
          ((w/case w/nocase w/ascii w/unicode)
           (sequence operands (switch-context context (car sre)) capture?))
          ((w/nocapture) (sequence operands context #f))
          ((word) (sequence `(bow ,@operands eow) context capture?))
          ((word+) (parse `(word (+ (and (or alphanumeric "_") (or ,@operands)))) context #f))
          ((look-ahead) (look #f #t))
          ((look-behind) (look #t #t))
          ((neg-look-ahead) (look #f #f))
          ((neg-look-behind) (look #t #f))
          ((backref)
           (let ((field (operand 0 (lambda (field) (null? (cdr operands))))))
             (note! 'backref)
             (set! references (cons field references))
             (list 'backref field (case-folder context))))
          (else (or (set-of sre context) (malformed sre)))))

      (let* ((tree (parse whole plain-context #t))
             (pattern (make-pattern tree groups (reverse names) features)))
        (for-each (lambda (field)
                    (when (or (eqv? field 0) (null? (field-groups pattern field)))
                      (reject "a back reference names no submatch:" field)))
                  references)
        pattern))))
