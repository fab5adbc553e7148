;;; larger/collector.scm, with R6RS records and fixnum operations.
;; args: 5

(import (except (scheme base) define-record-type)
        (scheme process-context) (scheme read) (scheme write)
        (rnrs records syntactic) (rnrs arithmetic fixnums))
(include "../common.scm")

;;; Persistent AVL trees. The empty one is #f.

(define-record-type node (fields key value height left right))

(define (height tree) (if tree (node-height tree) 0))

;; The entry of `node`, over other subtrees.
(define (join node left right)
  (make-node (node-key node) (node-value node) (fx+ 1 (fxmax (height left) (height right)))
             left right))

(define (balance node left right)
  (cond ((fx>? (height left) (fx+ (height right) 1))
         (let ((outer (node-left left)) (inner (node-right left)))
           (if (fx>=? (height outer) (height inner))
               (join left outer (join node inner right))
               (join inner
                     (join left outer (node-left inner))
                     (join node (node-right inner) right)))))
        ((fx>? (height right) (fx+ (height left) 1))
         (let ((outer (node-right right)) (inner (node-left right)))
           (if (fx>=? (height outer) (height inner))
               (join right (join node left inner) outer)
               (join inner
                     (join node left (node-left inner))
                     (join right (node-right inner) outer)))))
        (else (join node left right))))

(define (tree-add tree key amount)
  (if tree
      (let ((left (node-left tree)) (right (node-right tree)))
        (cond ((fx<? key (node-key tree)) (balance tree (tree-add left key amount) right))
              ((fx>? key (node-key tree)) (balance tree left (tree-add right key amount)))
              (else (make-node key (fx+ (node-value tree) amount) (height tree) left right))))
      (make-node key amount 1 #f #f)))

(define (tree-total tree)
  (if tree
      (fx+ (node-value tree) (fx+ (tree-total (node-left tree)) (tree-total (node-right tree))))
      0))

;;; Queues, whose old last pair comes to point at a young one

(define-record-type queue
  (fields (mutable before-first) (mutable last))
  (protocol (lambda (new) (lambda () (let ((pair (list #f))) (new pair pair))))))

(define (enqueue! queue item)
  (let ((pair (list item)))
    (set-cdr! (queue-last queue) pair)
    (queue-last-set! queue pair)))

(define (dequeue! queue)
  (queue-before-first-set! queue (cdr (queue-before-first queue)))
  (car (queue-before-first queue)))

;;; The ledger

;; `recent` has the latest few payments, as pairs of a memo and an amount, and `settled` is the sum
;; of the others.
(define-record-type account (fields name settled (mutable recent)))

(define (account-total account)
  (apply + (account-settled account) (map cdr (account-recent account))))

(define (open-accounts count)
  (let ((accounts (make-vector count #f)))
    (do ((i 0 (fx+ i 1))) ((fx=? i count) accounts)
      (vector-set! accounts i (make-account (number->string i) 0 '())))))

(define (pay! accounts index amount)
  (let* ((account (vector-ref accounts index))
         (recent (cons (cons (string-append "to " (account-name account)) amount)
                       (account-recent account))))
    (account-recent-set! account recent)
    (when (fx>? (length recent) 3)
      (let ((settled (make-account (account-name account) (account-total account) '())))
        (vector-set! accounts index settled)))))

(define (sum numbers)
  (do ((numbers numbers (cdr numbers)) (total 0 (fx+ total (car numbers))))
      ((null? numbers) total)))

(define (next-random seed) (fxmod (fx* seed 48271) 2147483647))

(define branches 1000)
(define payments-per-snapshot 100)
(define snapshots-kept 300)

;; Payment number n is of the amount n. Returns what the accounts, the latest totals by branch and
;; the oldest snapshot of those come to.
(define (run accounts payments)
  (let ((snapshots (make-queue)))
    (do ((i 0 (fx+ i 1))) ((fx=? i snapshots-kept))
      (enqueue! snapshots #f))
    (let next ((n 1) (seed 1) (by-branch #f))
      (if (fx<=? n payments)
          (let* ((index (fxmod seed (vector-length accounts)))
                 (by-branch (tree-add by-branch (fxmod index branches) n)))
            (pay! accounts index n)
            (when (fxzero? (fxmod n payments-per-snapshot))
              (enqueue! snapshots by-branch)
              (dequeue! snapshots))
            (next (fx+ n 1) (next-random seed) by-branch))
          (list (sum (map account-total (vector->list accounts)))
                (tree-total by-branch)
                (tree-total (dequeue! snapshots)))))))

(define (sum-to n) (if (fxpositive? n) (fxdiv (fx* n (fx+ n 1)) 2) 0))

(let* ((count (fx* 100 (benchmark-size 400)))
       (payments (fx* 6 count))
       (oldest (fx- payments (fx* payments-per-snapshot (fx- snapshots-kept 1)))))
  (check-answer (run (open-accounts count) payments)
                (map sum-to (list payments payments oldest)))) ;> ok
