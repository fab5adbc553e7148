;;; Runs a generated program in Chez Scheme: supplies what R7RS has and R6RS lacks, and evaluates
;;; operands from left to right and then the operator, as schemec does.

(define compatibility
  '((import (rename (only (rnrs) define-record-type) (define-record-type define-r6rs-record)))
    (define (command-line) '("program"))
    (define error-object? condition?)
    (define (error-object-message e) "")
    (define (error message . irritants) (#%error #f message))
    (define (exact-integer? x) (and (integer? x) (exact? x)))
    (define (square x) (* x x))
    (define (floor-remainder a b) (modulo a b))
    (define (floor-quotient a b) (/ (- a (modulo a b)) b))
    (define (floor/ a b) (values (floor-quotient a b) (modulo a b)))
    (define (truncate/ a b) (values (quotient a b) (remainder a b)))
    (define (map f . lists)
      (if (null? (car lists))
          '()
          (let ((first (apply f (#%map car lists))))
            (cons first (apply map f (#%map cdr lists))))))
    (define (for-each f list)
      (unless (null? list) (f (car list)) (for-each f (cdr list))))
    (define (vector-map f vector)
      (list->vector (map (lambda (i) (f (vector-ref vector i))) (iota (vector-length vector)))))
    (define member
      (case-lambda
        ((x list) (#%member x list))
        ((x list same?) (memp (lambda (y) (same? x y)) list))))
    (define (write x)
      (define (write-all open items)
        (display open)
        (do ((rest items (cdr rest))) ((not (pair? rest)) (unless (null? rest) (display " . ") (write rest)))
          (unless (eq? rest items) (display " "))
          (write (car rest)))
        (display ")"))
      (cond ((pair? x) (write-all "(" x))
            ((vector? x) (write-all "#(" (vector->list x)))
            ((bytevector? x) (write-all "#u8(" (bytevector->u8-list x)))
            ((and (symbol? x) (char-numeric? (string-ref (symbol->string x) 0))) (printf "|~a|" x))
            (else (#%write x))))
    (define-record promise (thunk))
    (define (remembering thunk)
      (let ((results '()))
        (lambda ()
          (when (null? results)
            (let ((value (thunk)))
              (when (null? results) (set! results (list value)))))
          (car results))))
    (define-syntax delay
      (syntax-rules () ((_ form) (make-promise (remembering (lambda () form))))))
    (define-syntax delay-force
      (syntax-rules () ((_ form) (delay (force form)))))
    (define (force x) (if (promise? x) ((promise-thunk x)) x))
    (define-syntax case (syntax-rules () ((_ form ...) (r6rs:case form ...))))
    (define-syntax define-mutator
      (syntax-rules () ((_ name index set ...) (begin (define set (record-mutator name index)) ...))))
    (define-syntax define-record-type
      (lambda (form)
        (syntax-case form ()
          ((_ name (make . all) is? (field get set ...) ...)
           (with-syntax (((index ...) (iota (length #'(field ...)))))
             #'(begin
                 (define name (make-record-type "record" '(field ...)))
                 (define make (record-constructor name))
                 (define is? (record-predicate name))
                 (define get (record-accessor name index)) ...
                 (define-mutator name index set ...) ...))))))))

;; Takes what `expand` returns.
(define (in-order form)
  (define (binding pair) (list (car pair) (in-order (cadr pair))))
  (define (clause clause) (cons (car clause) (map in-order (cdr clause))))
  (if (pair? form)
      (case (car form)
        ((quote $primitive) form)
        ((if begin set! define and or) (cons (car form) (map in-order (cdr form))))
        ((lambda) (cons 'lambda (clause (cdr form))))
        ((case-lambda) (cons 'case-lambda (map clause (cdr form))))
        ((let let* letrec letrec*)
         `(,(if (eq? (car form) 'let) 'let* (car form))
           ,(map binding (cadr form))
           ,@(map in-order (cddr form))))
        (else (let ((operands (map (lambda (part) (list (gensym) (in-order part))) (cdr form))))
                `(let* ,operands (,(in-order (car form)) ,@(map car operands))))))
      form))

;; The program becomes one body, in which no expression may come before a definition.
(define (as-definition form)
  (if (memq (car form) '(define define-syntax define-record-type define-r6rs-record))
      form
      `(define ,(gensym) ,form)))

(define (read-all port)
  (let ((form (read port)))
    (if (eof-object? form) '() (cons form (read-all port)))))

(run-cp0 (lambda (optimize form) form))

(let ((forms (cdr (call-with-input-file (car (command-line-arguments)) read-all))))
  (with-exception-handler
   (lambda (raised)
     (unless (warning? raised)
       (display-condition raised (current-error-port))
       ;; Chez unwinds as it exits, and R7RS leaves open whether an uncaught error does.
       (flush-output-port)
       (current-output-port (open-output-string))
       (exit 70)))
   (lambda ()
     (interpret (in-order (expand `(let () ,@compatibility ,@(map as-definition forms) 0)))))))
