;;; Searches a database of property lists with a backtracking pattern matcher.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define seed 0)

(define (random-below n)
  (set! seed (remainder (* seed 17) 251))
  (remainder seed n))

(define (copy-tree tree)
  (if (pair? tree)
      (cons (copy-tree (car tree)) (copy-tree (cdr tree)))
      tree))

(define (numbered-symbol n)
  (string->symbol (string-append "p" (number->string n))))

;; A unit is an association list. Its `sentences` lie among properties that are of no use.
(define (make-unit number sentences)
  (do ((i 0 (+ i 1))
       (unit '() (cons (if (= i (remainder number 10))
                           (cons 'sentences (copy-tree sentences))
                           (cons (numbered-symbol i) #f))
                       unit)))
      ((= i 10) unit)))

(define (make-database count sentences)
  (do ((number 0 (+ number 1))
       (sentences sentences (append (cdr sentences) (list (car sentences))))
       (units '() (cons (make-unit number (append sentences (list (car sentences)))) units)))
      ((= number count) units)))

(define (shuffle! items)
  (let ((head (cons #f items)))
    (do ((left (length items) (- left 1))
         (shuffled '() (let* ((before (list-tail head (random-below left)))
                              (item (cadr before)))
                         (set-cdr! before (cddr before))
                         (cons item shuffled))))
        ((= left 0) shuffled))))

(define (initial symbol)
  (string-ref (symbol->string symbol) 0))

;; In a pattern, ? stands for any item and * for any run of items. With a name after it, each
;; stands for the same thing wherever it appears.
(define (match? pattern items bindings)
  (if (null? pattern)
      (null? items)
      (let ((part (car pattern)))
        (cond ((eq? part '*)
               (or (match? (cdr pattern) items bindings)
                   (and (pair? items) (match? pattern (cdr items) bindings))))
              ((and (symbol? part) (char=? (initial part) #\*))
               (match-run? part (cdr pattern) items bindings))
              ((null? items) #f)
              ((or (eq? part '?) (eq? part (car items)))
               (match? (cdr pattern) (cdr items) bindings))
              ((pair? part)
               (and (pair? (car items))
                    (match? part (car items) bindings)
                    (match? (cdr pattern) (cdr items) bindings)))
              ((char=? (initial part) #\?)
               (let ((binding (assq part bindings)))
                 (if binding
                     (match? (cons (cdr binding) (cdr pattern)) items bindings)
                     (match? (cdr pattern) (cdr items) (cons (cons part (car items)) bindings)))))
              (else #f)))))

(define (match-run? name pattern items bindings)
  (let ((binding (assq name bindings)))
    (if binding
        (match? (append (cdr binding) pattern) items bindings)
        (let lengthen ((run '()) (items items))
          (or (match? pattern items (cons (cons name run) bindings))
              (and (pair? items)
                   (lengthen (append run (list (car items))) (cdr items))))))))

(define (count-matches units patterns)
  (let ((count 0))
    (do ((units units (cdr units)))
        ((null? units) count)
      (do ((patterns patterns (cdr patterns)))
          ((null? patterns))
        (do ((sentences (cdr (assq 'sentences (car units))) (cdr sentences)))
            ((null? sentences))
          (when (match? (car patterns) (car sentences) '())
            (set! count (+ count 1))))))))

(define (browse unit-count)
  (set! seed 21)
  (count-matches (shuffle! (make-database unit-count
                                          '((a a b a b b b a a a b a b a a a b)
                                            (a b b a a b (b a) (a b) b a)
                                            (b a a (a b) a b b a b a))))
                 '((*front ?x *middle ?x a *front ?x)
                   (*front *middle *middle *front (*front) (*middle))
                   (? ? * (a b) * ? ?))))

(let ((unit-count (opaque 100)))
  (check-answer (repeat (benchmark-size 100) (lambda () (browse unit-count))) 400)) ;> ok
