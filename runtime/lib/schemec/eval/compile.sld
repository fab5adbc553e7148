;;; The evaluator. It turns each node of the expander's tree into a procedure of one frame, once,
;;; and a tail call in the evaluated code is a tail call in that procedure.

(define-library (schemec eval compile)
  (export compile extend-compiler! node-case with-operands)
  (import (schemec syntax) (schemec errors) (schemec lists) (schemec mapping) (schemec vectors)
          (schemec arity) (schemec eval globals) (schemec eval primitives))
  (begin
    (define-syntax node-case
      (syntax-rules ()
        ((_ node otherwise ((kind field ...) result) ...)
         (case (%vector-ref node 0)
           ((kind) (with-fields node 1 (field ...) result)) ...
           (else otherwise)))))

    (define-syntax with-fields
      (syntax-rules ()
        ((_ node index () body) body)
        ((_ node index (field . fields) body)
         (let ((field (%vector-ref node index))) (with-fields node (%fx+ index 1) fields body)))))

    ;; The procedure that answers for an anchor, and the one that compiles the nodes of traced code.
    (define examiner #f)
    (define compile-traced #f)

    (define (extend-compiler! examine trace)
      (when examine (set! examiner examine))
      (when trace (set! compile-traced trace)))

    (define (compile node)
      (node-case node (compile-traced node)
        ((constant value) (constant value))
        ((linked index) (constant (linked-value index)))
        ((anchor handle) (constant (%cons handle examiner)))
        ((primitive name) (constant (primitive name)))
        ((local depth slot name) (local depth slot name))
        ((set-local depth slot value) (set-local depth slot (compile value)))
        ((global number name) (global (global-cell number) name))
        ((set-global number name value) (set-global (global-cell number) name (compile value)))
        ((define-global number name value) (define-global (global-cell number) (compile value)))
        ((unbound environment name) (late-global (late-cell environment name) name))
        ((set-unbound environment name value)
         (set-late-global (late-cell environment name) name (compile value)))
        ((if test yes no) (conditional (compile test) (compile yes) (compile no)))
        ((sequence nodes) (sequence (map compile nodes)))
        ((call operator operands) (call (compile operator) (map compile operands)))
        ((let values body) (bind (map compile values) (compile body)))
        ((letrec count body) (bind-unassigned count (compile body)))
        ((initialize inits) (initialize (map compile inits)))
        ((lambda name clauses) (procedure name (map compile-clause clauses)))))

    (define (constant value)
      (lambda (frame) value))

    (define (outer-frame frame depth)
      (if (%eq? depth 0) frame (outer-frame (%vector-ref frame 0) (%fx- depth 1))))

    (define-syntax assigned
      (syntax-rules ()
        ((_ expression problem name)
         (let ((value expression))
           (if (%eq? value unassigned) (%fail problem name) value)))))

    (define (local depth slot name)
      (define-syntax reader
        (syntax-rules ()
          ((_ frame holder)
           (lambda (frame) (assigned (%vector-ref holder slot) "unassigned" name)))))
      (case depth
        ((0) (reader frame frame))
        ((1) (reader frame (%vector-ref frame 0)))
        (else (reader frame (outer-frame frame depth)))))

    (define (set-local depth slot value)
      (lambda (frame) (%vector-set! (outer-frame frame depth) slot (value frame))))

    (define (global cell name)
      (lambda (frame) (assigned (%car cell) "unbound" name)))

    (define (set-global cell name value)
      (lambda (frame) (assign! (value frame) cell name)))

    (define (assign! value cell name)
      (assigned (%car cell) "unbound" name)
      (%set-car! cell value))

    ;; A thunk that gives the cell of a name that was unbound when its use was expanded. The name
    ;; gets a variable only once it is defined, so that a failed use leaves nothing behind.
    (define (late-cell environment name)
      (let ((cell #f))
        (lambda ()
          (unless cell
            (let ((found (or (%defined-since environment name) (%fail "unbound" name))))
              (set! cell (if (%fixnum? found) (global-cell found) (%cons ((compile found) #f) '())))))
          cell)))

    (define (late-global find-cell name)
      (lambda (frame) (assigned (%car (find-cell)) "unbound" name)))

    (define (set-late-global find-cell name value)
      (lambda (frame) (assign! (value frame) (find-cell) name)))

    (define (define-global cell value)
      (lambda (frame) (%set-car! cell (value frame))))

    (define (conditional test yes no)
      (lambda (frame) (if (test frame) (yes frame) (no frame))))

    (define (sequence steps)
      (cond ((%null? steps) (constant (when #f #f)))
            ((%null? (%cdr steps)) (%car steps))
            (else (let ((first (%car steps)) (rest (sequence (%cdr steps))))
                    (lambda (frame) (first frame) (rest frame))))))

    ;; The procedure that gives `(use argument ... value ...)` the values of a few `operands`, or
    ;; else `(use-list argument ... values)` those of many.
    (define-syntax with-operands
      (syntax-rules ()
        ((_ frame operands (use ...) (use-list ...))
         (%apply (case-lambda
                   (() (lambda (frame) (use ...)))
                   ((a) (lambda (frame) (use ... (a frame))))
                   ((a b) (lambda (frame) (use ... (a frame) (b frame))))
                   ((a b c) (lambda (frame) (use ... (a frame) (b frame) (c frame))))
                   (all (lambda (frame) (use-list ... (map (lambda (a) (a frame)) all)))))
                 operands))))

    (define (call operator operands)
      (with-operands frame operands ((operator frame)) (%apply (operator frame))))

    (define-syntax enter
      (syntax-rules ()
        ((_ body frame value ...) (body (%vector frame value ...)))))

    (define (enter-with-list body frame values)
      (body (list->vector (%cons frame values))))

    (define (bind values body)
      (with-operands frame values (enter body frame) (enter-with-list body frame)))

    (define (bind-unassigned count body)
      (lambda (frame)
        (let ((inner (%make-vector (%fx+ count 1) unassigned)))
          (%vector-set! inner 0 frame)
          (body inner))))

    ;; Stores the value of each init as it returns, and counts the returns in the frame's last slot.
    ;; If there are more of those than inits, one was re-entered, so all values are stored again.
    (define (initialize inits)
      (let ((counter (%fx+ (length inits) 1)))
        (lambda (frame)
          (%vector-set! frame counter 1)
          (let next ((inits inits) (slot 1) (results '()))
            (cond ((%pair? inits)
                   (let ((result ((%car inits) frame)))
                     (%vector-set! frame slot result)
                     (%vector-set! frame counter (%fx+ (%vector-ref frame counter) 1))
                     (next (%cdr inits) (%fx+ slot 1) (%cons result results))))
                  ((%not (%eq? (%vector-ref frame counter) slot))
                   (do ((results results (%cdr results))
                        (slot (%fx- slot 1) (%fx- slot 1)))
                       ((%null? results))
                     (%vector-set! frame slot (%car results)))))))))

    (define-record-type clause
      (make-clause count rest? body)
      clause?
      (count clause-count)
      (rest? clause-rest?)
      (body clause-body))

    (define (compile-clause node)
      (with-fields node 1 (count rest? body) (make-clause count rest? (compile body))))

    (define (procedure name clauses)
      (define-syntax taking
        (syntax-rules ()
          ((_ parameter ...)
           (let ((body (clause-body (%car clauses))))
             (lambda (frame)
               (%interpreted
                (case-lambda
                  ((parameter ...) (enter body frame parameter ...))
                  (arguments (dispatch name clauses frame arguments)))))))))
      (set-interpreter-accepts! has-clause-for?)
      (case (and (%pair? clauses) (%not (clause-rest? (%car clauses))) (clause-count (%car clauses)))
        ((0) (taking))
        ((1) (taking a))
        ((2) (taking a b))
        ((3) (taking a b c))
        (else (lambda (frame)
                (%interpreted (lambda arguments (dispatch name clauses frame arguments)))))))

    ;; As the first argument of an interpreted procedure, this asks for its clauses.
    (define clauses-request (%cons 'clauses '()))

    ;; The request is padded to a count that `taking` has no clause for, so it reaches `dispatch`.
    (define (has-clause-for? interpreted count)
      (and (find-clause (interpreted clauses-request #f #f #f) count) #t))

    (define (find-clause clauses given)
      (and (%pair? clauses)
           (let* ((clause (%car clauses))
                  (count (clause-count clause)))
             (if (if (clause-rest? clause) (%fx<= count given) (%eq? count given))
                 clause
                 (find-clause (%cdr clauses) given)))))

    (define (dispatch name clauses frame arguments)
      (let ((clause (find-clause clauses (length arguments))))
        (cond ((and (%pair? arguments) (%eq? (%car arguments) clauses-request)) clauses)
              ((%not clause) (error "wrong number of arguments to" (or name 'lambda) arguments))
              ((clause-rest? clause)
               (enter-with-list (clause-body clause) frame (gather-rest arguments (clause-count clause))))
              (else (enter-with-list (clause-body clause) frame arguments)))))

    (define (gather-rest arguments count)
      (if (%eq? count 0)
          (%cons arguments '())
          (%cons (%car arguments) (gather-rest (%cdr arguments) (%fx- count 1)))))))
