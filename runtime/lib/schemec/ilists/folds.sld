;;; SRFI 116: folding, mapping, filtering and searching.

(define-library (schemec ilists folds)
  (export ifold ifold-right ipair-fold ipair-fold-right ireduce ireduce-right iunfold iunfold-right
          icount imap imap-in-order ifor-each ipair-for-each iappend-map ifilter-map
          izip iunzip1 iunzip2 iunzip3 iunzip4 iunzip5 ifilter iremove ipartition
          ifind ifind-tail iany ievery ilist-index itake-while idrop-while ispan ibreak
          imember imemq imemv idelete idelete-duplicates
          iassoc iassq iassv ialist-cons ialist-delete)
  (import (schemec syntax) (schemec equivalence) (schemec lists) (schemec chains)
          (only (schemec lists searches) delete-duplicates)
          (schemec ilists pairs) (schemec ilists shapes))
  (begin
    (define-syntax define-over-ilists
      (syntax-rules ()
        ((_ . definition) (define-over-chains (imore? icar icdr) . definition))))

    (define-over-ilists (ifold f initial) (start going? next call call-on-pairs)
      (do ((here start (next here)) (result initial (call here result)))
          ((not (going? here)) result)))

    (define-over-ilists (ipair-fold f initial) (start going? next call call-on-pairs)
      (do ((here start (next here)) (result initial (call-on-pairs here result)))
          ((not (going? here)) result)))

    (define-over-ilists (ifold-right f initial) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here) (let ((result (recur (next here)))) (call here result)) initial)))

    (define-over-ilists (ipair-fold-right f initial) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here) (let ((result (recur (next here)))) (call-on-pairs here result)) initial)))

    (define (ireduce f identity list)
      (if (imore? list) (ifold f (icar list) (icdr list)) identity))

    (define (ireduce-right f identity list) (ireduce f identity (ireverse list)))

    (define iunfold
      (case-lambda
        ((stop? element successor seed) (iunfold stop? element successor seed (lambda (seed) '())))
        ((stop? element successor seed tail)
         (let loop ((seed seed) (results '()))
           (if (stop? seed)
               (prepend-reversed results (tail seed))
               (let ((result (element seed)))
                 (loop (successor seed) (cons result results))))))))

    (define iunfold-right
      (case-lambda
        ((stop? element successor seed) (iunfold-right stop? element successor seed '()))
        ((stop? element successor seed tail)
         (let loop ((seed seed) (results tail))
           (if (stop? seed)
               results
               (let ((result (element seed)))
                 (loop (successor seed) (ipair result results))))))))

    (define-over-ilists (icount f) (start going? next call call-on-pairs)
      (do ((here start (next here)) (total 0 (if (call here) (%fx+ total 1) total)))
          ((not (going? here)) total)))

    (define-over-ilists (imap f) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here) (let ((result (call here))) (ipair result (recur (next here)))) '())))

    (define (imap-in-order f list . more) (%apply imap f list more))
    (define (iappend-map f list . more) (iconcatenate (%apply imap f list more)))

    (define-over-ilists (ifor-each f) (start going? next call call-on-pairs)
      (do ((here start (next here))) ((not (going? here))) (call here)))

    (define-over-ilists (ipair-for-each f) (start going? next call call-on-pairs)
      (do ((here start (next here))) ((not (going? here))) (call-on-pairs here)))

    (define-over-ilists (ifilter-map f) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here)
            (let ((result (call here)))
              (if result (ipair result (recur (next here))) (recur (next here))))
            '())))

    (define (izip list . more) (%apply imap ilist list more))

    (define-syntax define-unzip
      (syntax-rules ()
        ((_ name column ...) (define (name rows) (%values (imap column rows) ...)))))

    (define (iunzip1 rows) (imap ifirst rows))
    (define-unzip iunzip2 ifirst isecond)
    (define-unzip iunzip3 ifirst isecond ithird)
    (define-unzip iunzip4 ifirst isecond ithird ifourth)
    (define-unzip iunzip5 ifirst isecond ithird ifourth ififth)

    (define (ifilter keep? list)
      (prepend-reversed (ifold (lambda (x kept) (if (keep? x) (cons x kept) kept)) '() list) '()))

    (define (iremove drop? list) (ifilter (lambda (x) (not (drop? x))) list))

    (define (ipartition inside? list)
      (let loop ((rest list) (inside '()) (outside '()))
        (cond ((not (imore? rest))
               (%values (prepend-reversed inside '()) (prepend-reversed outside '())))
              ((inside? (icar rest)) (loop (icdr rest) (cons (icar rest) inside) outside))
              (else (loop (icdr rest) inside (cons (icar rest) outside))))))

    (define (ifind-tail wanted? list)
      (let loop ((rest list))
        (and (imore? rest) (if (wanted? (icar rest)) rest (loop (icdr rest))))))

    (define (ifind wanted? list)
      (let ((tail (ifind-tail wanted? list)))
        (and tail (icar tail))))

    ;; `iany` and `ievery` call `f` on the last elements in tail position.
    (define-over-ilists (iany f) (start going? next call call-on-pairs)
      (and (going? start)
           (let loop ((here start))
             (let ((rest (next here)))
               (if (going? rest) (or (call here) (loop rest)) (call here))))))

    (define-over-ilists (ievery f) (start going? next call call-on-pairs)
      (or (not (going? start))
          (let loop ((here start))
            (let ((rest (next here)))
              (if (going? rest) (and (call here) (loop rest)) (call here))))))

    (define-over-ilists (ilist-index f) (start going? next call call-on-pairs)
      (let loop ((here start) (index 0))
        (and (going? here) (if (call here) index (loop (next here) (%fx+ index 1))))))

    (define (ispan keep? list)
      (let loop ((rest list) (kept '()))
        (if (and (imore? rest) (keep? (icar rest)))
            (loop (icdr rest) (cons (icar rest) kept))
            (%values (prepend-reversed kept '()) rest))))

    (define (ibreak stop? list) (ispan (lambda (x) (not (stop? x))) list))
    (define (itake-while keep? list) (let-values (((kept rest) (ispan keep? list))) kept))
    (define (idrop-while drop? list) (or (ifind-tail (lambda (x) (not (drop? x))) list) '()))

    (define-syntax define-with-equality
      (syntax-rules ()
        ((_ (name argument ...) same? form)
         (define name
           (case-lambda
             ((argument ...) (name argument ... equal?))
             ((argument ... same?) form))))))

    (define-with-equality (imember x list) same? (ifind-tail (lambda (y) (same? x y)) list))
    (define (imemq x list) (ifind-tail (lambda (y) (eq? x y)) list))
    (define (imemv x list) (ifind-tail (lambda (y) (eqv? x y)) list))

    (define-with-equality (iassoc key alist) same?
      (ifind (lambda (entry) (same? key (icar entry))) alist))
    (define (iassq key alist) (ifind (lambda (entry) (eq? key (icar entry))) alist))
    (define (iassv key alist) (ifind (lambda (entry) (eqv? key (icar entry))) alist))

    (define-with-equality (idelete x list) same? (iremove (lambda (y) (same? x y)) list))

    (define-with-equality (idelete-duplicates list) same?
      (list->ilist (delete-duplicates (ielements list) same?)))

    (define (ialist-cons key value alist) (ipair (ipair key value) alist))

    (define-with-equality (ialist-delete key alist) same?
      (iremove (lambda (entry) (same? key (icar entry))) alist))))
