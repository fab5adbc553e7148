;;; SRFI 158: making generators from others. None takes an item before it is asked for one.

(define-library (schemec generators operations)
  (export gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter
          gtake gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect)
  (import (schemec syntax) (schemec arguments) (only (schemec dynamic) check-procedure)
          (only (schemec equivalence) equal?) (only (schemec lists) append-reverse make-list)
          (schemec generators next))
  (begin
    ;; Makes a generator of the forms. It checks the procedures first, while the call that passed
    ;; them can still be blamed.
    (define-syntax generating
      (syntax-rules ()
        ((_ (procedure ...) form ...) (begin (check-procedure procedure) ... (lambda () form ...)))))

    (define (check-generators sources)
      (when (%pair? sources)
        (let ((source (%car sources))) (check-procedure source))
        (check-generators (%cdr sources))))

    (define (gcons* first . more)
      (let ((rest (%cons first more)))
        (check-generators (do ((last rest (%cdr last))) ((%null? (%cdr last)) last)))
        (lambda ()
          (let ((item (%car rest)))
            (cond ((%null? (%cdr rest)) (item))
                  (else (set! rest (%cdr rest)) item))))))

    (define (gappend . sources)
      (check-generators sources)
      (lambda ()
        (let loop ()
          (if (%null? sources)
              (%eof)
              (with-next (item (%car sources)) (begin (set! sources (%cdr sources)) (loop)) item)))))

    (define (gflatten source)
      (let ((rest '()))
        (generating (source)
          (let loop ()
            (if (more? rest)
                (let ((item (%car rest))) (set! rest (%cdr rest)) item)
                (with-next (list source) list (set! rest list) (loop)))))))

    ;; `pad` gives what follows the items of a group that lacks some number of them.
    (define (grouped source size pad)
      (unless (%fx< 0 size) (%fail "a positive integer" size))
      (generating (source)
        (let loop ((left size) (items '()))
          (if (%eq? left 0)
              (append-reverse items '())
              (with-next (item source) (if (%null? items) item (append-reverse items (pad left)))
                (loop (%fx- left 1) (%cons item items)))))))

    (define ggroup
      (case-lambda
        ((source size) (grouped source size (lambda (count) '())))
        ((source size padding) (grouped source size (lambda (count) (make-list count padding))))))

    ;; An item is held from when it is taken from its side until it is given out.
    (define (merge-two less? left right)
      (let ((a #f) (b #f) (holds-a? #f) (holds-b? #f))
        (lambda ()
          (unless holds-a? (set! a (left)) (set! holds-a? #t))
          (unless holds-b? (set! b (right)) (set! holds-b? #t))
          (cond ((and (%not (%eof? b)) (or (%eof? a) (less? b a))) (set! holds-b? #f) b)
                (else (set! holds-a? (%eof? a)) a)))))

    ;; Neighbors are merged in rounds, so an item takes a logarithmic number of comparisons.
    (define (gmerge less? first . more)
      (define (merge-neighbors sources)
        (if (and (%pair? sources) (%pair? (%cdr sources)))
            (%cons (merge-two less? (%car sources) (%car (%cdr sources)))
                   (merge-neighbors (%cdr (%cdr sources))))
            sources))
      (check-procedure less?)
      (check-generators (%cons first more))
      (do ((sources (%cons first more) (merge-neighbors sources)))
          ((%null? (%cdr sources)) (%car sources))))

    (define-over-generators (gmap f source) ()
      (generating (f source) (with-next (item source) item (f item))))

    (define-over-generators (gcombine f initial source) (state)
      (let ((state initial))
        (generating (f source)
          (with-next (item source) item
            (let-values (((result next) (f item state))) (set! state next) result)))))

    (define (gfilter keep? source)
      (generating (keep? source)
        (let loop () (with-next (item source) item (if (keep? item) item (loop))))))

    (define (gremove drop? source)
      (check-procedure drop?)
      (gfilter (lambda (item) (%not (drop? item))) source))

    (define (gstate-filter f state source)
      (check-procedure f)
      (gfilter (lambda (item) (let-values (((keep? next) (f item state))) (set! state next) keep?))
               source))

    (define gtake
      (case-lambda
        ((source count) (gtake source count (%eof)))
        ((source count padding)
         (check-count count)
         (let ((left count))
           (generating (source)
             (cond ((%fx< 0 left) (set! left (%fx- left 1)) (with-next (item source) padding item))
                   (else (%eof))))))))

    (define (gdrop source count)
      (check-count count)
      (let ((left count))
        (gdrop-while (lambda (item) (set! left (%fx- left 1)) (%fx<= 0 left)) source)))

    (define (gtake-while keep? source)
      (let ((finished? #f))
        (generating (keep? source)
          (if finished?
              (%eof)
              (with-next (item source) item
                (cond ((keep? item) item)
                      (else (set! finished? #t) (%eof))))))))

    (define (gdrop-while drop? source)
      (let ((dropping? #t))
        (generating (drop? source)
          (if dropping?
              (let loop ()
                (with-next (item source) item
                  (cond ((drop? item) (loop))
                        (else (set! dropping? #f) item))))
              (source)))))

    (define gdelete
      (case-lambda
        ((x source) (gremove (lambda (item) (equal? x item)) source))
        ((x source same?) (check-procedure same?) (gremove (lambda (item) (same? x item)) source))))

    (define gdelete-neighbor-dups
      (case-lambda
        ((source) (gdelete-neighbor-dups source (lambda (a b) (equal? a b))))
        ((source same?)
         (check-procedure same?)
         (let ((previous (%eof)))
           (gfilter (lambda (item)
                      (and (or (%eof? previous) (%not (same? previous item)))
                           (begin (set! previous item) #t)))
                    source)))))

    (define (gindex source indices)
      (let ((position 0))
        (generating (source indices)
          (with-next (index indices) index
            (unless (%fx<= position index) (%fail "an index of at least ~a" index position))
            (let loop ()
              (with-next (item source) item
                (set! position (%fx+ position 1))
                (if (%fx< index position) item (loop))))))))

    (define (gselect source truths)
      (generating (source truths)
        (let loop ()
          (with-next (item source) item
            (with-next (truth truths) truth (if truth item (loop)))))))))
