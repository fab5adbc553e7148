;;; The representation of character sets, which are immutable.
;;;
;;; A set's bounds are a rising vector of codes, at which its ranges start and end in turn. A set
;;; that a predicate describes, as Unicode's classes are, finds its bounds only when it is
;;; enumerated or compared, since that takes a test of every character.

(define-library (schemec char-sets)
  (export char-set? char-set-contains? check-char-set char-set:empty char-set:full char-set:ascii
          listed-set described-set set-bounds known-bounds bounds-up-to code-limit
          fold-codes count-codes add-code add-range ranges->set
          union-of intersection-of difference-of xor-of)
  (import (schemec syntax) (only (schemec vectors) vector-copy))
  (begin
    ;; While `bounds` is #f, `test` tells the members, at the price of `cost` simple tests, and the
    ;; thunk `find-bounds` gives the bounds. `memo` has the answers for ASCII so far.
    (define-record-type char-set
      (make-set bounds test cost find-bounds memo)
      char-set?
      (bounds known-bounds set-bounds!)
      (test set-test)
      (cost test-cost)
      (find-bounds bounds-finder)
      (memo ascii-memo))

    (define code-limit #x110000)

    ;; These are the entries of a memo.
    (define unknown 0)
    (define absent 1)
    (define present 2)

    ;; A combination that would cost more than this to test is listed instead.
    (define greatest-cost 64)

    ;; A part of a set that has no more members than this is listed at once.
    (define few-members 1024)

    (define (check-char-set object)
      (unless (char-set? object) (%fail "a character set" object)))

    (define (listed-set bounds)
      (make-set bounds #f 1 #f (%make-bytevector 128 unknown)))

    (define (unlisted-set test cost find-bounds)
      (make-set #f test cost find-bounds (%make-bytevector 128 unknown)))

    (define (described-set test)
      (unlisted-set test 1 (lambda () (known-bounds (members-passing test char-set:full)))))

    (define char-set:empty (listed-set '#()))
    (define char-set:ascii (listed-set '#(0 128)))
    (define char-set:full (listed-set '#(0 #xD800 #xE000 #x110000)))

    (define (set-bounds set)
      (check-char-set set)
      (unless (known-bounds set) (set-bounds! set ((bounds-finder set))))
      (known-bounds set))

    ;; Counts the bounds that do not exceed `code`. The count is odd if the code is within a range.
    (define (bounds-up-to bounds code)
      (let search ((low 0) (high (%vector-length bounds)))
        (if (%fx< low high)
            (let ((middle (%fx-shift-right (%fx+ low high) 1)))
              (if (%fx<= (%vector-ref bounds middle) code)
                  (search (%fx+ middle 1) high)
                  (search low middle)))
            low)))

    (define-syntax is-odd?
      (syntax-rules ()
        ((_ count) (%eq? (%fx-and count 1) 1))))

    (define (look-up set char)
      (let* ((code (%char->fixnum char))
             (bounds (known-bounds set))
             (member? (if bounds (is-odd? (bounds-up-to bounds code)) ((set-test set) char))))
        (when (%fx< code 128) (%bytevector-set! (ascii-memo set) code (if member? present absent)))
        member?))

    (define (char-set-contains? set char)
      (let* ((code (%char->fixnum char))
             (memo (ascii-memo set))
             (entry (if (%fx< code 128) (%bytevector-ref memo code) unknown)))
        (if (%eq? entry unknown) (%cold (look-up set char)) (%eq? entry present))))

    ;; Folds over the codes of the members, in rising order.
    (define (fold-codes combine seed set)
      (let ((bounds (set-bounds set)))
        (let next-range ((index 0) (seed seed))
          (if (%fx< index (%vector-length bounds))
              (let ((end (%vector-ref bounds (%fx+ index 1))))
                (do ((code (%vector-ref bounds index) (%fx+ code 1))
                     (seed seed (combine code seed)))
                    ((%fx<= end code) (next-range (%fx+ index 2) seed))))
              seed))))

    (define (count-codes bounds)
      (do ((index 0 (%fx+ index 2))
           (count 0 (%fx+ count (%fx- (%vector-ref bounds (%fx+ index 1))
                                      (%vector-ref bounds index)))))
          ((%fx<= (%vector-length bounds) index) count)))

    ;; Gives the bounds of the codes for which `keep?` holds, when told if they are in `a` and `b`.
    (define (merge-bounds keep? a b)
      (define (bound bounds index)
        (if (%fx< index (%vector-length bounds)) (%vector-ref bounds index) (%fx+ code-limit 1)))
      (let ((merged (%make-vector (%fx+ (%vector-length a) (%vector-length b)) 0)))
        (let loop ((i 0) (j 0) (count 0))
          (let* ((x (bound a i)) (y (bound b j)) (code (if (%fx< x y) x y)))
            (if (%fx< code-limit code)
                (vector-copy merged 0 count)
                (let ((i (if (%eq? x code) (%fx+ i 1) i))
                      (j (if (%eq? y code) (%fx+ j 1) j)))
                  (cond ((%eq? (keep? (is-odd? i) (is-odd? j)) (is-odd? count)) (loop i j count))
                        (else (%vector-set! merged count code)
                              (loop i j (%fx+ count 1))))))))))

    (define (either? x y) (or x y))

    ;; Sets are built from lists of ranges in any order, each a pair of a start and a greater end.
    (define (add-range start end ranges)
      (if (and (%pair? ranges) (%eq? (%cdr (%car ranges)) start))
          (%cons (%cons (%car (%car ranges)) end) (%cdr ranges))
          (%cons (%cons start end) ranges)))

    (define (add-code code ranges)
      (add-range code (%fx+ code 1) ranges))

    (define (ranges->set ranges)
      (define (merge-neighbors all)
        (if (and (%pair? all) (%pair? (%cdr all)))
            (%cons (merge-bounds either? (%car all) (%car (%cdr all)))
                   (merge-neighbors (%cdr (%cdr all))))
            all))
      (do ((rest ranges (%cdr rest))
           (all '() (%cons (%vector (%car (%car rest)) (%cdr (%car rest))) all)))
          ((%null? rest)
           (let merge ((all all))
             (cond ((%null? all) char-set:empty)
                   ((%null? (%cdr all)) (listed-set (%car all)))
                   (else (merge (merge-neighbors all))))))))

    (define (members-passing test set)
      (ranges->set
       (fold-codes (lambda (code ranges)
                     (if (test (%fixnum->char code)) (add-code code ranges) ranges))
                   '()
                   set)))

    (define (combine keep? a b)
      (define (test char) (keep? (char-set-contains? a char) (char-set-contains? b char)))
      (define (find-bounds) (merge-bounds keep? (set-bounds a) (set-bounds b)))
      (define (cost-of set) (if (known-bounds set) 1 (test-cost set)))
      (define (small? set)
        (and (known-bounds set) (%fx<= (count-codes (known-bounds set)) few-members)))
      (check-char-set a)
      (check-char-set b)
      (let ((cost (%fx+ (cost-of a) (cost-of b))))
        (cond ((and (known-bounds a) (known-bounds b)) (listed-set (find-bounds)))
              ((and (%not (keep? #f #t)) (small? a)) (members-passing test a))
              ((and (%not (keep? #t #f)) (small? b)) (members-passing test b))
              ((%fx< greatest-cost cost) (listed-set (find-bounds)))
              (else (unlisted-set test cost find-bounds)))))

    (define (union-of a b) (combine either? a b))
    (define (intersection-of a b) (combine (lambda (x y) (and x y)) a b))
    (define (difference-of a b) (combine (lambda (x y) (and x (%not y))) a b))
    (define (xor-of a b) (combine (lambda (x y) (%not (%eq? x y))) a b))))
