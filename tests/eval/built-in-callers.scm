;;; Parameters and hash functions that pass between compiled and evaluated code.
;> ok
(import (scheme base) (scheme case-lambda) (scheme eval) (srfi 69) (test check))

(define (run form) (eval form (environment '(scheme base) '(scheme case-lambda))))

(check (run '(let ((p (make-parameter 1 -)))
               (p 2)
               (let ((inner (parameterize ((p 3)) (p 4) (p))))
                 (list inner (p)))))
       => '(-4 -2))
(let ((compiled (make-parameter 1 list)) (evaluated (run '(make-parameter 1 vector))))
  (run `(',compiled 2))
  (check (list (parameterize ((evaluated 3)) (evaluated 4) (evaluated)) (compiled) (evaluated))
         => '(#(4) (2) #(1))))
(let ((port (open-output-string)))
  (parameterize ((current-output-port (current-output-port)))
    (run `(current-output-port ',port))
    (write-string "compiled"))
  (check (get-output-string port) => "compiled"))
(check-error (run '(parameterize (((lambda arguments (error "called")) 1)) 0)) "parameterize: expected a parameter")

(define calls '())
(define (note! . arguments)
  (set! calls (cons (length arguments) calls))
  0)

;; How many arguments each call of the hash function gets, as one key is stored and then found.
(define (counts-given make-hash-function)
  (set! calls '())
  (let ((table (make-hash-table = (make-hash-function note!))))
    (hash-table-set! table 12 'found)
    (check (hash-table-ref table 12) => 'found)
    calls))

(define-syntax check-count
  (syntax-rules ()
    ((_ note count hash-function)
     (begin (check (counts-given (lambda (note) hash-function)) => '(count count))
            (check (counts-given (run '(lambda (note) hash-function))) => '(count count))))))

(check-count note 1 (lambda (key) (note key)))
(check-count note 1 (lambda (key . bound) (apply note key bound)))
(check-count note 1 (lambda all (apply note all)))
(check-count note 1 (case-lambda ((key bound) (note key bound)) ((key) (note key))))
(check-count note 2 (lambda (key bound) (note key (modulo key bound))))
(check-count note 2 (lambda (key bound . more) (apply note key bound more)))
(check-count note 2 (case-lambda (() (note)) ((key bound) (note key bound))))
(check-count note 2 (case-lambda ((a b c) (note a b c)) ((key bound . more) (note key bound))))
(check-count note 2 (case-lambda ((a b c d) (note a b c d)) ((key bound) (note key bound))))

;; An error in a hash function is the caller's to see, even an error about a count of arguments.
(check-error (counts-given (run '(lambda (note) (lambda (key bound) (note key) (error "own" key))))) "own 12")
(check calls => '(1))
(check-error (counts-given (run '(lambda (note) (lambda (key . more) (note key) ((lambda (a b) a) key)))))
             "wrong number of arguments")
(check calls => '(1))
(check-error (counts-given (run '(lambda (note) (lambda (a b c) a)))) "wrong number of arguments")

(checks-passed)
