;;; Objects of every lifetime: accounts that last, in an old vector that is written all over;
;;; versions of a balanced tree that last a while; and strings and lists that die at once.
;;; The size is the number of accounts, in hundreds.
;; args: 5

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; Persistent AVL trees. The empty one is #f.

(define-record-type node
  (make-node key value height left right)
  node?
  (key node-key)
  (value node-value)
  (height node-height)
  (left node-left)
  (right node-right))

(define (height tree) (if tree (node-height tree) 0))

;; The entry of `node`, over other subtrees.
(define (join node left right)
  (make-node (node-key node) (node-value node) (+ 1 (max (height left) (height right))) left right))

(define (balance node left right)
  (cond ((> (height left) (+ (height right) 1))
         (let ((outer (node-left left)) (inner (node-right left)))
           (if (>= (height outer) (height inner))
               (join left outer (join node inner right))
               (join inner
                     (join left outer (node-left inner))
                     (join node (node-right inner) right)))))
        ((> (height right) (+ (height left) 1))
         (let ((outer (node-right right)) (inner (node-left right)))
           (if (>= (height outer) (height inner))
               (join right (join node left inner) outer)
               (join inner
                     (join node left (node-left inner))
                     (join right (node-right inner) outer)))))
        (else (join node left right))))

(define (tree-add tree key amount)
  (if tree
      (let ((left (node-left tree)) (right (node-right tree)))
        (cond ((< key (node-key tree)) (balance tree (tree-add left key amount) right))
              ((> key (node-key tree)) (balance tree left (tree-add right key amount)))
              (else (make-node key (+ (node-value tree) amount) (height tree) left right))))
      (make-node key amount 1 #f #f)))

(define (tree-total tree)
  (if tree (+ (node-value tree) (tree-total (node-left tree)) (tree-total (node-right tree))) 0))

;;; Queues, whose old last pair comes to point at a young one

(define-record-type queue
  (make-queue before-first last)
  queue?
  (before-first queue-before-first set-queue-before-first!)
  (last queue-last set-queue-last!))

(define (empty-queue) (let ((pair (list #f))) (make-queue pair pair)))

(define (enqueue! queue item)
  (let ((pair (list item)))
    (set-cdr! (queue-last queue) pair)
    (set-queue-last! queue pair)))

(define (dequeue! queue)
  (set-queue-before-first! queue (cdr (queue-before-first queue)))
  (car (queue-before-first queue)))

;;; The ledger

;; `recent` has the latest few payments, as pairs of a memo and an amount, and `settled` is the sum
;; of the others.
(define-record-type account
  (make-account name settled recent)
  account?
  (name account-name)
  (settled account-settled)
  (recent account-recent set-account-recent!))

(define (account-total account)
  (apply + (account-settled account) (map cdr (account-recent account))))

(define (open-accounts count)
  (let ((accounts (make-vector count #f)))
    (do ((i 0 (+ i 1))) ((= i count) accounts)
      (vector-set! accounts i (make-account (number->string i) 0 '())))))

(define (pay! accounts index amount)
  (let* ((account (vector-ref accounts index))
         (recent (cons (cons (string-append "to " (account-name account)) amount)
                       (account-recent account))))
    (set-account-recent! account recent)
    (when (> (length recent) 3)
      (let ((settled (make-account (account-name account) (account-total account) '())))
        (vector-set! accounts index settled)))))

;; Not by `apply`, since Gambit limits the number of arguments.
(define (sum numbers)
  (do ((numbers numbers (cdr numbers)) (total 0 (+ total (car numbers)))) ((null? numbers) total)))

(define (next-random seed) (modulo (* seed 48271) 2147483647))

(define branches 1000)
(define payments-per-snapshot 100)
(define snapshots-kept 300)

;; Payment number n is of the amount n. Returns what the accounts, the latest totals by branch and
;; the oldest snapshot of those come to.
(define (run accounts payments)
  (let ((snapshots (empty-queue)))
    (do ((i 0 (+ i 1))) ((= i snapshots-kept))
      (enqueue! snapshots #f))
    (let next ((n 1) (seed 1) (by-branch #f))
      (if (<= n payments)
          (let* ((index (modulo seed (vector-length accounts)))
                 (by-branch (tree-add by-branch (modulo index branches) n)))
            (pay! accounts index n)
            (when (zero? (modulo n payments-per-snapshot))
              (enqueue! snapshots by-branch)
              (dequeue! snapshots))
            (next (+ n 1) (next-random seed) by-branch))
          (list (sum (map account-total (vector->list accounts)))
                (tree-total by-branch)
                (tree-total (dequeue! snapshots)))))))

(define (sum-to n) (if (positive? n) (/ (* n (+ n 1)) 2) 0))

(let* ((count (* 100 (benchmark-size 400)))
       (payments (* 6 count))
       (oldest (- payments (* payments-per-snapshot (- snapshots-kept 1)))))
  (check-answer (run (open-accounts count) payments)
                (map sum-to (list payments payments oldest)))) ;> ok
