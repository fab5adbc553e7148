;; The weak tables of SRFI 125.
;; only: -O0, -O2
;; stress: 997
;> ok
(import (scheme base) (srfi 124) (srfi 125) (rnrs hashtables) (test check) (test collect))

;; The key `kept` and the value `held` stay reachable. A key is also reachable from its own value.
(define (check-survivors options wanted)
  (let ((table (apply make-hash-table equal? options)) (kept (list 'kept)) (held (list 'held)))
    (hash-table-set! table (list 'lost) held kept (list 'loose) 'both held)
    (do ((i 0 (+ i 1))) ((= i 20))
      (let ((key (list i))) (hash-table-set! table key (vector key))))
    (hash-table-update! table (list 'kept) (lambda (value) (cons 'still value)))
    (collect-garbage)
    (check (hash-table->alist (hash-table-copy table)) => wanted)
    (check (call-with-values (lambda () (hashtable-entries table)) list)
           => (list (list->vector (map car wanted)) (list->vector (map cdr wanted))))
    (check (list (hash-table-ref/default table (list 3) 'none) (hash-table-ref table 'both)) => '(none (held)))
    (check (call-with-values (lambda () (hash-table-pop! table)) cons) => (car wanted))
    (check (hash-table-size table) => (- (length wanted) 1))
    (reference-barrier kept)
    (reference-barrier held)))

(check-survivors '(weak-keys) '(((kept) still loose) (both held)))
(check-survivors '(10 ephemeral-values) '(((lost) held) (both held)))
(check-survivors '(ephemeral-keys weak-values) '((both held)))

(let ((table (hash-table-empty-copy (make-hash-table eq? 'weak-keys))))
  (do ((i 0 (+ i 1))) ((= i 3)) (hash-table-set! table (list i) i))
  (collect-garbage)
  (check (list (hash-table-empty? table) (hash-table-size table)) => '(#t 0)))

(checks-passed)
