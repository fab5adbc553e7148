;;; A matcher that knows all of a program's nodes, and finds submatches. Unless there are back
;;; references it makes no choice twice at one position, and so takes polynomial time.

(define-library (schemec regexps backtracking)
  (export backtrack)
  (import (scheme base) (only (schemec char-sets) char-set-contains?)
          (schemec regexps program) (schemec regexps boundaries))
  (begin
    ;; The text is the range of `string` from `start` to `end`. `outcomes` pairs each look that is
    ;; nested in another with a vector of what it gave at each position.
    (define-record-type search
      (make-search string start end remember? outcomes)
      search?
      (string search-string)
      (start search-start)
      (end search-end)
      (remember? remember?)
      (outcomes search-outcomes set-outcomes!))

    ;; Gives the slots of the first match that begins from `first` to `last`, or #f. The `goal` is
    ;; the position at which it must end, or one of the symbols first and longest.
    (define (backtrack program string start end first last goal remember?)
      (run (make-search string start end remember? '()) program
           (make-vector (program-slots program) #f) first last goal))

    (define (run search program slots first last goal)
      (define string (search-string search))
      (define step (if (program-backward? program) -1 1))
      (define ahead (if (program-backward? program) -1 0))
      (define limit
        (cond ((program-backward? program) (search-start search))
              ((symbol? goal) (search-end search))
              (else goal)))
      (define choices (program-choices program))
      (define visits (make-bytevector 32 0))
      (define best #f)

      ;; `visits` has a bit for each choice at each distance from `first`, and grows as needed.
      (define (first-visit? node position)
        (or (not (remember? search))
            (let* ((bit (%fx+ (%fx* (%fx* (%fx- position first) step) choices) (node-number node)))
                   (index (%fx-shift-right bit 3))
                   (mask (%fx-shift-left 1 (%fx-and bit 7))))
              (unless (%fx< index (bytevector-length visits))
                (%cold (let ((more (make-bytevector (* 2 (+ index 1)) 0)))
                         (bytevector-copy! more 0 visits)
                         (set! visits more))))
              (let ((byte (%bytevector-ref visits index)))
                (%bytevector-set! visits index (%fx-or byte mask))
                (%eq? (%fx-and byte mask) 0)))))

      (define (reads? operand position)
        (and (not (%eq? position limit))
             (let ((char (%string-ref string (%fx+ position ahead))))
               (accepts? operand char))))

      ;; `trail` lists what to do on failure, the latest first: a fork and its position, a slot and
      ;; the value to put back, or a run with the positions of its end and its start.
      (define (try node position trail)
        (let ((operand (node-operand node)) (next (node-next node)))
          (case (node-kind node)
            ((one) (if (reads? operand position) (try next (%fx+ position step) trail) (fail trail)))
            ((run) (if (first-visit? node position) (try-run node position trail) (fail trail)))
            ((fork)
             (if (first-visit? node position)
                 (try next position (cons node (cons position trail)))
                 (fail trail)))
            ((save) (try next position (store! operand position trail)))
            ((accept) (unless (accept! position) (fail trail)))
            ((boundary)
             (if (boundary-at? operand string position (search-start search) (search-end search))
                 (try next position trail)
                 (fail trail)))
            ((look) (try-look operand next position trail))
            ((progress)
             (try (if (eq? (vector-ref slots (car operand)) position) (cdr operand) next)
                  position trail))
            (else
             (let ((after (read-again (car operand) (or (cdr operand) values) position)))
               (if after (try next after trail) (fail trail)))))))

      (define (fail trail)
        (when (pair? trail)
          (let ((subject (car trail)) (value (cadr trail)) (rest (cddr trail)))
            (cond ((%fixnum? subject) (vector-set! slots subject value) (fail rest))
                  ((eq? (node-kind subject) 'fork) (try (node-operand subject) value rest))
                  (else (leave-run subject (%fx- value step) (car rest) (cdr rest)))))))

      (define (store! slot value trail)
        (let ((old (vector-ref slots slot)))
          (vector-set! slots slot value)
          (cons slot (cons old trail))))

      (define (try-run node from trail)
        (let extend ((position from))
          (if (and (reads? (node-operand node) position) (first-visit? node (%fx+ position step)))
              (extend (%fx+ position step))
              (leave-run node position from trail))))

      (define (leave-run node position from trail)
        (try (node-next node) position
             (if (%eq? position from) trail (cons node (cons position (cons from trail))))))

      ;; Tells whether no better match than `best` remains to be found.
      (define (accept! position)
        (let ((final? (or (eq? goal 'first) (eq? position limit))))
          (cond (final? (set! best slots) (vector-set! best 1 position))
                ((and (eq? goal 'longest) (or (not best) (< (vector-ref best 1) position)))
                 (set! best (vector-copy slots))
                 (vector-set! best 1 position)))
          final?))

      (define (try-look look next position trail)
        (let ((found (look-from search look slots position)))
          (cond ((not (eq? (look-wanted? look) (vector? found))) (fail trail))
                (found (do ((slot 2 (+ slot 1))
                            (trail trail (let ((value (vector-ref found slot)))
                                           (if value (store! slot value trail) trail))))
                           ((= slot (vector-length slots)) (try next position trail))))
                (else (try next position trail)))))

      ;; Gives the position after a copy of the first of the groups that has matched, or #f.
      (define (read-again groups fold position)
        (and (pair? groups)
             (let ((from (vector-ref slots (* 2 (car groups))))
                   (to (vector-ref slots (+ (* 2 (car groups)) 1))))
               (if (and from to (<= from to))
                   (let ((after (+ position (* step (- to from)))))
                     (and (<= (- to from) (abs (- limit position)))
                          (let same? ((i from) (j (min position after)))
                            (or (= i to)
                                (and (eq? (fold (string-ref string i)) (fold (string-ref string j)))
                                     (same? (+ i 1) (+ j 1)))))
                          after))
                   (read-again (cdr groups) fold position)))))

      ;; A choice that failed for one beginning fails for the next, so `visits` is kept.
      (let begin-at ((position first))
        (vector-set! slots 0 position)
        (try (program-start program) position '())
        (or best (and (%fx< position last) (begin-at (%fx+ position 1))))))

    ;; Gives the slots of the look's match at `position`, or #f. A nested look is asked again by
    ;; each run of the look around it, so its outcomes are kept.
    (define (look-from search look slots position)
      (define (find)
        (run search (look-program look)
             (if (remember? search) (make-vector (vector-length slots) #f) (vector-copy slots))
             position position 'first))
      (if (and (look-nested? look) (remember? search))
          (let ((outcomes (outcomes-of search look)) (index (- position (search-start search))))
            (when (eq? (vector-ref outcomes index) 'unknown) (vector-set! outcomes index (find)))
            (vector-ref outcomes index))
          (find)))

    (define (outcomes-of search look)
      (cond ((assq look (search-outcomes search)) => cdr)
            (else (let* ((count (+ (- (search-end search) (search-start search)) 1))
                         (outcomes (make-vector count 'unknown)))
                    (set-outcomes! search (cons (cons look outcomes) (search-outcomes search)))
                    outcomes))))))
