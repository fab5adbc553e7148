;;; Compiling a pattern to a graph of nodes, which reads a string in either direction.
;;;
;;; | Kind     | Operand          | Goes on to `next`                                            |
;;; |----------|------------------|--------------------------------------------------------------|
;;; | one      | character or set | after reading a character that the operand accepts           |
;;; | run      | character or set | after reading any number of them, and prefers more           |
;;; | fork     | node             | or else to the operand                                       |
;;; | save     | slot             | after storing the position in the slot                       |
;;; | progress | slot and node    | if the position is not the slot's, and otherwise to the node |
;;; | boundary | name             | if the position is such a boundary                           |
;;; | look     | look             | if the look's program matches here, or does not, as wanted   |
;;; | backref  | groups and fold  | after reading again what the first matched group read        |
;;; | accept   |                  | never, for the pattern has matched                           |

(define-library (schemec regexps program)
  (export compile-pattern program-start program-backward? program-choices program-slots
          program-operands node-kind node-operand node-next node-number node-stamp set-node-stamp!
          look-program look-wanted? look-nested? accepts?)
  (import (scheme base) (only (schemec char-sets) char-set-contains?) (schemec regexps syntax))
  (begin
    ;; The `choices` are the nodes of the kinds fork and run. Group n has slots 2n and 2n + 1.
    ;; `operands` lists the sets, and the characters beyond ASCII.
    (define-record-type program
      (make-program start backward? choices slots operands)
      program?
      (start program-start)
      (backward? program-backward?)
      (choices program-choices)
      (slots program-slots)
      (operands program-operands))

    ;; Choices are numbered from 0, and other nodes from -1 down. A walk may use `stamp` as a mark.
    (define-record-type node
      (make-node kind operand next number stamp)
      node?
      (kind node-kind)
      (operand node-operand set-node-operand!)
      (next node-next set-node-next!)
      (number node-number)
      (stamp node-stamp set-node-stamp!))

    (define-record-type look
      (make-look program wanted? nested?)
      look?
      (program look-program)
      (wanted? look-wanted?)
      (nested? look-nested?))

    (define-syntax accepts?
      (syntax-rules ()
        ((_ operand char) (if (char? operand) (eq? operand char) (char-set-contains? operand char)))))

    (define (compile-pattern pattern backward?)
      (define slots (* 2 (+ (pattern-groups pattern) 1)))

      (define (compile-program whole backward? in-look?)
        (define choices 0)
        (define others 0)
        (define operands '())

        (define (node kind operand next)
          (when (and (memq kind '(one run))
                     (not (and (char? operand) (char<? operand #\x80)))
                     (not (memq operand operands)))
            (set! operands (cons operand operands)))
          (cond ((memq kind '(fork run))
                 (set! choices (+ choices 1))
                 (make-node kind operand next (- choices 1) #f))
                (else (set! others (+ others 1))
                      (make-node kind operand next (- others) #f))))

        (define (fork greedy? more done)
          (if greedy? (node 'fork done more) (node 'fork more done)))

        (define (compile tree next)
          (if (pair? tree)
              (apply (case (car tree)
                       ((seq) compile-sequence)
                       ((or) compile-alternatives)
                       ((repeat) compile-repetition)
                       ((group) compile-group)
                       ((boundary) compile-boundary)
                       ((look) compile-look)
                       (else compile-reference))
                     next
                     (cdr tree))
              (node 'one tree next)))

        (define (compile-sequence next . trees)
          (do ((trees (if backward? trees (reverse trees)) (cdr trees))
               (next next (compile (car trees) next)))
              ((null? trees) next)))

        (define (compile-alternatives next first . trees)
          (let recur ((first first) (trees trees))
            (if (null? trees)
                (compile first next)
                (fork #t (compile first next) (recur (car trees) (cdr trees))))))

        (define (compile-repetition next least most greedy? tree)
          (define (copies count next)
            (if (= count 0) next (copies (- count 1) (compile tree next))))
          (cond (most (do ((count (- most least) (- count 1))
                           (rest next (fork greedy? (compile tree rest) next)))
                          ((= count 0) (copies least rest))))
                ((and greedy? (not (pair? tree))) (copies least (node 'run tree next)))
                ((= least 0) (fork greedy? (compile-loop tree greedy? next) next))
                (else (copies (- least 1) (compile-loop tree greedy? next)))))

        ;; A matcher ends a loop of empty turns by never making a choice twice at one position.
        ;; Back references rule that out, so with them each turn must show that it has moved.
        (define (compile-loop tree greedy? next)
          (let* ((again (fork greedy? #f next))
                 (body (if (pattern-uses? pattern 'backref)
                           (let ((slot slots))
                             (set! slots (+ slot 1))
                             (node 'save slot (compile tree (node 'progress (cons slot next) again))))
                           (compile tree again))))
            (if greedy? (set-node-next! again body) (set-node-operand! again body))
            body))

        (define (compile-group next number tree)
          (let ((start (* 2 number)) (end (+ (* 2 number) 1)))
            (node 'save (if backward? end start)
                  (compile tree (node 'save (if backward? start end) next)))))

        (define (compile-boundary next name) (node 'boundary name next))

        (define (compile-look next behind? wanted? tree)
          (node 'look (make-look (compile-program tree behind? #t) wanted? in-look?) next))

        (define (compile-reference next field fold)
          (node 'backref (cons (field-groups pattern field) fold) next))

        (let ((start (compile whole (node 'accept #f #f))))
          (make-program start backward? choices slots operands)))

      (compile-program (pattern-tree pattern) backward? #f))))
