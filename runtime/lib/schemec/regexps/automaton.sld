;;; A deterministic automaton that finds where a program's match ends, in linear time. Its states
;;; are made as the text calls for them. It knows no submatches, looks, graphemes or back references.

(define-library (schemec regexps automaton)
  (export make-automaton scan-to-end scan-to-start)
  (import (scheme base) (only (schemec char-sets) char-set-contains?)
          (schemec regexps program) (schemec regexps boundaries))
  (begin
    ;; A `floating?` automaton lets a match begin anywhere, and prefers the earliest. Of the matches
    ;; that begin there it takes the longest if `longest?`, and otherwise the program's first choice.
    ;; Only a `sided?` one tells sides apart. `states` is a hash table, of about `words` in size.
    (define-record-type automaton
      (new-automaton program floating? longest? sided? states first-states words classes)
      automaton?
      (program automaton-program)
      (floating? floating?)
      (longest? longest?)
      (sided? sided?)
      (states automaton-states)
      (first-states first-states)
      (words automaton-words set-words!)
      (classes class-cache set-class-cache!))

    (define bucket-count 256)
    (define class-cache-size 1024)

    ;; Once the states take this many words, they are all forgotten.
    (define most-words 500000)

    (define (make-automaton program floating? longest? sided?)
      (new-automaton program floating? longest? sided?
                     (make-vector bucket-count '()) (make-vector side-count #f) 0 #f))

    ;; A state is a vector. It begins with its move for each ASCII character, or #f until that is
    ;; known. A move is the next state or the symbol dead, in a list if a match ends before the
    ;; character. Then come the state's key, an association list of moves by class of character,
    ;; and for each side whether a match ends before it, as yes or no.
    (define key-index 128)
    (define other-moves-index 129)
    (define endings-index 130)

    ;; A key is a list of the side just read, whether a match may still begin, and the cohorts. A
    ;; cohort lists the nodes of matches that began at one place. Earlier cohorts come first.
    (define (state-for automaton side open? cohorts)
      (let ((key (cons side (cons open? cohorts))) (hash side) (words (+ endings-index side-count)))
        (for-each (lambda (cohort)
                    (for-each (lambda (node)
                                (set! hash (modulo (+ (* hash 31) (node-number node)) 1000003))
                                (set! words (+ words 2)))
                              cohort))
                  cohorts)
        (let* ((states (automaton-states automaton))
               (bucket (modulo hash bucket-count))
               (known (assoc key (vector-ref states bucket))))
          (if known
              (cdr known)
              (let ((state (make-vector (+ endings-index side-count) #f)))
                (reserve! automaton words)
                (vector-set! state key-index key)
                (vector-set! state other-moves-index '())
                (vector-set! states bucket (cons (cons key state) (vector-ref states bucket)))
                state)))))

    (define (reserve! automaton words)
      (when (> (automaton-words automaton) most-words)
        (vector-fill! (automaton-states automaton) '())
        (vector-fill! (first-states automaton) #f)
        (set-words! automaton 0))
      (set-words! automaton (+ (automaton-words automaton) words)))

    (define (first-state automaton side)
      (or (vector-ref (first-states automaton) side)
          (let* ((start (program-start (automaton-program automaton)))
                 (state (state-for automaton side (floating? automaton) (list (list start)))))
            (vector-set! (first-states automaton) side state)
            state)))

    ;; Gives whether a match ends before `char`, whose side is `ahead`, and the cohorts after it.
    ;; A `char` of #f is not read.
    (define (advance automaton key char ahead)
      (define stamp (list 'stamp))
      (define matched? #f)
      (define (holds? boundary)
        (if (program-backward? (automaton-program automaton))
            (boundary-between? boundary ahead (car key))
            (boundary-between? boundary (car key) ahead)))
      (define (follow node moved)
        (if (or (eq? (node-stamp node) stamp) (and matched? (not (longest? automaton))))
            moved
            (let ((operand (node-operand node)) (next (node-next node)))
              (define (reading target)
                (if (and char (accepts? operand char)) (cons target moved) moved))
              (set-node-stamp! node stamp)
              (case (node-kind node)
                ((one) (reading next))
                ((run) (follow next (reading node)))
                ((fork) (follow operand (follow next moved)))
                ((save) (follow next moved))
                ((boundary) (if (holds? operand) (follow next moved) moved))
                (else (set! matched? #t) moved)))))
      (let next-cohort ((cohorts (cddr key)) (after '()))
        (if (or matched? (null? cohorts))
            (values matched? after)
            (do ((nodes (car cohorts) (cdr nodes))
                 (moved '() (follow (car nodes) moved)))
                ((null? nodes)
                 (next-cohort (cdr cohorts)
                              (if (null? moved) after (cons (reverse moved) after))))))))

    (define (make-move automaton state char)
      (let ((key (vector-ref state key-index))
            (side (if (sided? automaton) (side-of char) other-side)))
        (let*-values (((matched? after) (advance automaton key char side))
                      ((open?) (and (cadr key) (not matched?)))
                      ((start) (program-start (automaton-program automaton)))
                      ((cohorts) (reverse (if open? (cons (list start) after) after)))
                      ((next) (if (null? cohorts) 'dead (state-for automaton side open? cohorts))))
          (if matched? (list next) next))))

    ;; Characters beyond ASCII are of one class if no node and no boundary tells them apart. A class
    ;; is an integer with a digit for each of these.
    (define (class-of automaton char)
      (unless (class-cache automaton) (set-class-cache! automaton (make-vector class-cache-size #f)))
      (let* ((slot (%fx-and (char->integer char) (- class-cache-size 1)))
             (entry (vector-ref (class-cache automaton) slot)))
        (if (and entry (eq? (car entry) char))
            (cdr entry)
            (let loop ((operands (program-operands (automaton-program automaton))) (class 0))
              (if (null? operands)
                  (let ((class (+ (* class side-count) (side-of char))))
                    (vector-set! (class-cache automaton) slot (cons char class))
                    class)
                  (loop (cdr operands) (+ class class (if (accepts? (car operands) char) 1 0))))))))

    (define (find-move automaton state char)
      (if (char<? char #\x80)
          (let ((move (make-move automaton state char)))
            (vector-set! state (char->integer char) move)
            move)
          (let* ((class (class-of automaton char))
                 (moves (vector-ref state other-moves-index))
                 (known (assv class moves)))
            (if known
                (cdr known)
                (let ((move (make-move automaton state char)))
                  (vector-set! state other-moves-index (cons (cons class move) moves))
                  move)))))

    (define (ends-before? automaton state side)
      (let ((index (+ endings-index side)))
        (unless (vector-ref state index)
          (let-values (((matched? after) (advance automaton (vector-ref state key-index) #f side)))
            (vector-set! state index (if matched? 'yes 'no))))
        (eq? (vector-ref state index) 'yes)))

    ;; Defines a procedure that reads from position `from` toward `to`, within the range from `start`
    ;; to `end`. It gives the position at which the match ends, or #f. The character that follows a
    ;; position has the index of that position plus `ahead`.
    (define-syntax define-scan
      (syntax-rules ()
        ((_ (name position to) more? step ahead)
         (define (name automaton string from to start end)
           (define (side index)
             (if (sided? automaton) (side-at string index start end) other-side))
           (let loop ((state (first-state automaton (side (%fx+ (%fx- from step) ahead))))
                      (position from)
                      (found #f))
             (if more?
                 (let* ((char (%string-ref string (%fx+ position ahead)))
                        (code (%char->fixnum char)))
                   (let take ((move (and (%fx< code 128) (%vector-ref state code))) (found found))
                     (cond ((%vector? move) (loop move (%fx+ position step) found))
                           ((%pair? move) (take (%car move) position))
                           (move found)
                           (else (take (%cold (find-move automaton state char)) found)))))
                 (if (ends-before? automaton state (side (%fx+ to ahead))) to found)))))))

    (define-scan (scan-to-end position to) (%fx< position to) 1 0)
    (define-scan (scan-to-start position to) (%fx< to position) -1 -1)))
