;;; An interpreter for a small Scheme, which turns each expression into a closure once and then
;;; runs those: calls that no analysis can resolve. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme cxr) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; Environments. A scope is a list of lists of names. At run time each of those lists is a frame:
;;; a vector of the enclosing frame and then the values.

(define-record-type global
  (make-global value)
  global?
  (value global-value set-global-value!))

(define globals '())

(define (find-global name)
  (let ((entry (assq name globals)))
    (if entry
        (cdr entry)
        (let ((global (make-global 'unbound)))
          (set! globals (cons (cons name global) globals))
          global))))

(define (locate name scope if-local if-global)
  (let outwards ((scope scope) (depth 0))
    (cond ((null? scope) (if-global (find-global name)))
          ((memq name (car scope))
           => (lambda (rest) (if-local depth (+ 1 (- (length (car scope)) (length rest))))))
          (else (outwards (cdr scope) (+ depth 1))))))

(define (ancestor frame depth)
  (if (zero? depth) frame (ancestor (vector-ref frame 0) (- depth 1))))

;;; Derived forms

(define (expand-cond clauses)
  (cond ((null? clauses) #f)
        ((eq? (caar clauses) 'else) `(begin ,@(cdar clauses)))
        (else `(if ,(caar clauses) (begin ,@(cdar clauses)) ,(expand-cond (cdr clauses))))))

(define (expand-let form)
  (if (symbol? (cadr form))
      (let ((name (cadr form)) (bindings (caddr form)))
        `((let ((,name #f)) (set! ,name (lambda ,(map car bindings) ,@(cdddr form))) ,name)
          ,@(map cadr bindings)))
      `((lambda ,(map car (cadr form)) ,@(cddr form)) ,@(map cadr (cadr form)))))

(define (expand-and tests)
  (if (null? (cdr tests)) (car tests) `(if ,(car tests) ,(expand-and (cdr tests)) #f)))

;;; Translation

(define (translate form scope)
  (cond ((symbol? form) (translate-reference form scope))
        ((not (pair? form)) (lambda (frame) form))
        (else
         (case (car form)
           ((quote) (let ((datum (cadr form))) (lambda (frame) datum)))
           ((if) (apply conditional (translate-each (cdr form) scope)))
           ((begin) (sequence (translate-each (cdr form) scope)))
           ((set!) (translate-assignment (cadr form) (translate (caddr form) scope) scope))
           ((lambda) (abstraction (length (cadr form))
                                  (sequence (translate-each (cddr form) (cons (cadr form) scope)))))
           ((define) (translate `(set! ,(caadr form) (lambda ,(cdadr form) ,@(cddr form))) scope))
           ((cond) (translate (expand-cond (cdr form)) scope))
           ((let) (translate (expand-let form) scope))
           ((and) (translate (expand-and (cdr form)) scope))
           (else (application (translate (car form) scope) (translate-each (cdr form) scope)))))))

(define (translate-each forms scope)
  (map (lambda (form) (translate form scope)) forms))

(define (translate-reference name scope)
  (locate name
          scope
          (lambda (depth index)
            (case depth
              ((0) (lambda (frame) (vector-ref frame index)))
              ((1) (lambda (frame) (vector-ref (vector-ref frame 0) index)))
              (else (lambda (frame) (vector-ref (ancestor frame depth) index)))))
          (lambda (global)
            (lambda (frame)
              (let ((value (global-value global)))
                (if (eq? value 'unbound) (error "unbound variable:" name) value))))))

(define (translate-assignment name value scope)
  (locate name
          scope
          (lambda (depth index)
            (lambda (frame) (vector-set! (ancestor frame depth) index (value frame))))
          (lambda (global)
            (lambda (frame) (set-global-value! global (value frame))))))

(define (conditional test consequent alternative)
  (lambda (frame) (if (test frame) (consequent frame) (alternative frame))))

(define (sequence steps)
  (if (null? (cdr steps))
      (car steps)
      (let ((first (car steps)) (rest (sequence (cdr steps))))
        (lambda (frame) (first frame) (rest frame)))))

(define (abstraction count body)
  (case count
    ((0) (lambda (frame) (lambda () (body (vector frame)))))
    ((1) (lambda (frame) (lambda (a) (body (vector frame a)))))
    ((2) (lambda (frame) (lambda (a b) (body (vector frame a b)))))
    (else (lambda (frame)
            (lambda arguments
              (unless (= (length arguments) count) (error "wrong number of arguments:" arguments))
              (body (list->vector (cons frame arguments))))))))

(define (application operator operands)
  (case (length operands)
    ((0) (lambda (frame) ((operator frame))))
    ((1) (let ((a (car operands)))
           (lambda (frame) ((operator frame) (a frame)))))
    ((2) (let ((a (car operands)) (b (cadr operands)))
           (lambda (frame) ((operator frame) (a frame) (b frame)))))
    (else (lambda (frame)
            (apply (operator frame) (map (lambda (operand) (operand frame)) operands))))))

(define (interpret form)
  (set! globals '())
  (for-each (lambda (name value) (set-global-value! (find-global name) value))
            '(+ - * = < remainder not cons car cdr null? list)
            (list + - * = < remainder not cons car cdr null? list))
  ((translate form '()) #f))

;;; The program to be interpreted

(define program
  '(begin
     (define (fibonacci n) (if (< n 2) n (+ (fibonacci (- n 1)) (fibonacci (- n 2)))))

     (define (safe? column placed)
       (let next ((placed placed) (distance 1))
         (cond ((null? placed) #t)
               ((= (car placed) column) #f)
               (else (and (not (= (car placed) (+ column distance)))
                          (not (= (car placed) (- column distance)))
                          (next (cdr placed) (+ distance 1)))))))

     (define (queens size row placed)
       (if (= row size)
           1
           (let ((count 0))
             (let try ((column 0))
               (cond ((= column size) count)
                     ((safe? column placed)
                      (set! count (+ count (queens size (+ row 1) (cons column placed))))
                      (try (+ column 1)))
                     (else (try (+ column 1))))))))

     (define (integers n) (cons n (lambda () (integers (+ n 1)))))

     (define (without-multiples n stream)
       (if (= (remainder (car stream) n) 0)
           (without-multiples n ((cdr stream)))
           (cons (car stream) (lambda () (without-multiples n ((cdr stream)))))))

     (define (nth-prime n stream)
       (if (= n 1) (car stream) (nth-prime (- n 1) (without-multiples (car stream) stream))))

     (define (church n) (lambda (f) (lambda (x) (if (= n 0) x (f (((church (- n 1)) f) x))))))

     (list (fibonacci 18)
           (queens 6 0 '())
           (nth-prime 100 (integers 2))
           ((((church 7) (church 3)) (lambda (n) (+ n 1))) 0))))

(let ((program (opaque program)))
  (check-answer (repeat (benchmark-size 250) (lambda () (interpret program)))
                '(2584 4 541 2187))) ;> ok
