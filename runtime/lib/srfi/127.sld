;;; Lazy sequences: lists whose last cdr may be a generator of the rest.

(define-library (srfi 127)
  (export generator->lseq lseq? lseq=? lseq-car lseq-cdr lseq-first lseq-rest lseq-ref lseq-take
          lseq-drop lseq-realize lseq->generator lseq-length lseq-append lseq-zip
          lseq-map lseq-for-each lseq-filter lseq-remove lseq-find lseq-find-tail lseq-any
          lseq-every lseq-index lseq-take-while lseq-drop-while lseq-member lseq-memq lseq-memv)
  (import (schemec syntax) (schemec arguments) (schemec equivalence) (schemec lists)
          (only (schemec mapping) map) (schemec chains)
          (only (schemec generators operations) gappend gfilter gmap gremove gtake-while))
  (begin
    (define (generator->lseq source)
      (let ((item (source)))
        (if (%eof? item) '() (cons item source))))

    (define (lseq? x)
      (or (null? x)
          (and (pair? x) (walk-pairs (pair x) () (#f #f) (or (null? pair) (%procedure? pair)) #f))))

    (define lseq-car (%open-coded (lambda (lseq) (%car lseq))))
    (define lseq-first (%open-coded (lambda (lseq) (%car lseq))))

    (define (lseq-cdr lseq)
      (let ((rest (cdr lseq)))
        (if (%procedure? rest)
            (let ((realized (generator->lseq rest)))
              (set-cdr! lseq realized)
              realized)
            rest)))

    (define (lseq-rest lseq) (lseq-cdr lseq))

    (define (lseq=? same? a b)
      (if (more? a)
          (and (more? b) (same? (car a) (car b)) (lseq=? same? (lseq-cdr a) (lseq-cdr b)))
          (not (more? b))))

    ;; The message leaves out the sequence, since holding it would keep every element alive.
    (define (fail-short count length)
      (%fail "a count of at most ~a" count length))

    (define (lseq-drop lseq count)
      (check-count count)
      (do ((rest lseq (lseq-cdr rest))
           (done 0 (%fx+ done 1)))
          ((%eq? done count) rest)
        (unless (more? rest) (fail-short count done))))

    (define (lseq-ref lseq index)
      (check-count index)
      (let loop ((rest lseq) (done 0))
        (cond ((not (more? rest)) (%fail "an index below ~a" index done))
              ((%eq? done index) (car rest))
              (else (loop (lseq-cdr rest) (%fx+ done 1))))))

    (define (lseq-take lseq count)
      (check-count count)
      (let ((source (lseq->generator lseq)) (done 0))
        (generator->lseq
         (lambda ()
           (if (%eq? done count)
               (%eof)
               (let ((item (source)))
                 (when (%eof? item) (fail-short count done))
                 (set! done (%fx+ done 1))
                 item))))))

    (define (lseq-realize lseq)
      (lseq-length lseq)
      lseq)

    ;; `last` is the pair whose element was given last, so no element is realized before its turn.
    (define (lseq->generator lseq)
      (let ((last (cons #f (if (more? lseq) lseq '()))))
        (lambda ()
          (let ((next (lseq-cdr last)))
            (cond ((more? next) (set! last next) (car next))
                  (else (%eof)))))))

    (define (lseq-length lseq)
      (let loop ((rest lseq) (count 0))
        (if (more? rest) (loop (lseq-cdr rest) (%fx+ count 1)) count)))

    (define (lseq-append . lseqs)
      (generator->lseq (%apply gappend (map lseq->generator lseqs))))

    (define lseq-map
      (case-lambda
        ((f lseq) (generator->lseq (gmap f (lseq->generator lseq))))
        ((f lseq . more) (generator->lseq (%apply gmap f (map lseq->generator (cons lseq more)))))))

    (define (lseq-zip lseq . more) (%apply lseq-map list lseq more))
    (define (lseq-filter keep? lseq) (generator->lseq (gfilter keep? (lseq->generator lseq))))
    (define (lseq-remove drop? lseq) (generator->lseq (gremove drop? (lseq->generator lseq))))
    (define (lseq-take-while keep? lseq) (generator->lseq (gtake-while keep? (lseq->generator lseq))))

    (define-syntax define-over-lseqs
      (syntax-rules ()
        ((_ . definition) (define-over-chains (more? car lseq-cdr) . definition))))

    (define-over-lseqs (lseq-for-each f) (start going? next call call-on-pairs)
      (do ((here start (next here))) ((not (going? here))) (call here)))

    (define-over-lseqs (lseq-any f) (start going? next call call-on-pairs)
      (let loop ((here start))
        (and (going? here) (or (call here) (loop (next here))))))

    (define-over-lseqs (lseq-every f) (start going? next call call-on-pairs)
      (let loop ((here start) (last #t))
        (if (going? here)
            (let ((result (call here))) (and result (loop (next here) result)))
            last)))

    (define-over-lseqs (lseq-index f) (start going? next call call-on-pairs)
      (let loop ((here start) (index 0))
        (and (going? here) (if (call here) index (loop (next here) (%fx+ index 1))))))

    (define (lseq-find-tail wanted? lseq)
      (let loop ((rest lseq))
        (and (more? rest) (if (wanted? (car rest)) rest (loop (lseq-cdr rest))))))

    (define (lseq-find wanted? lseq)
      (let ((tail (lseq-find-tail wanted? lseq)))
        (and tail (car tail))))

    (define (lseq-drop-while drop? lseq)
      (or (lseq-find-tail (lambda (x) (not (drop? x))) lseq) '()))

    (define lseq-member
      (case-lambda
        ((x lseq) (lseq-find-tail (lambda (y) (equal? x y)) lseq))
        ((x lseq same?) (lseq-find-tail (lambda (y) (same? x y)) lseq))))

    (define (lseq-memq x lseq) (lseq-find-tail (lambda (y) (eq? x y)) lseq))
    (define (lseq-memv x lseq) (lseq-find-tail (lambda (y) (eqv? x y)) lseq))))
