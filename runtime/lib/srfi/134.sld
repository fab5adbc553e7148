;;; Immutable deques. The operations that take linear time go by way of lists.

(define-library (srfi 134)
  (export ideque ideque-tabulate ideque-unfold ideque-unfold-right ideque? ideque-empty? ideque=
          ideque-any ideque-every ideque-front ideque-back ideque-remove-front ideque-remove-back
          ideque-add-front ideque-add-back ideque-ref ideque-take ideque-take-right ideque-drop
          ideque-drop-right ideque-split-at ideque-length ideque-append ideque-reverse ideque-count
          ideque-zip ideque-map ideque-filter-map ideque-for-each ideque-for-each-right ideque-fold
          ideque-fold-right ideque-append-map ideque-filter ideque-remove ideque-partition
          ideque-find ideque-find-right ideque-take-while ideque-take-while-right ideque-drop-while
          ideque-drop-while-right ideque-span ideque-break
          list->ideque ideque->list generator->ideque ideque->generator)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping)
          (schemec lists shapes) (schemec lists folds) (schemec lists searches)
          (schemec deques ends))
  (begin
    (define (ideque . elements) (list->ideque elements))

    (define (ideque-tabulate count element-at)
      (check-length count)
      (ideque-unfold (lambda (index) (%eq? index count)) element-at (lambda (index) (%fx+ index 1)) 0))

    (define (ideque-unfold-right stop? element successor seed)
      (list->ideque (unfold-right stop? element successor seed)))

    (define (ideque-unfold stop? element successor seed)
      (ideque-reverse (ideque-unfold-right stop? element successor seed)))

    (define (generator->ideque source)
      (ideque-unfold (lambda (x) (%eof? x)) (lambda (x) x) (lambda (x) (source)) (source)))

    (define (ideque= same? . deques) (%apply list= same? (map ideque->list deques)))

    (define (ideque-any f deque)
      (walk-deque (x deque continue) () #f (or (f x) (continue))))

    (define (ideque-every f deque)
      (walk-deque (x deque continue) ((last #t)) last
        (let ((result (f x))) (and result (continue result)))))

    (define ideque-find
      (case-lambda
        ((wanted? deque) (ideque-find wanted? deque (lambda () #f)))
        ((wanted? deque failure)
         (walk-deque (x deque continue) () (failure) (if (wanted? x) x (continue))))))

    (define ideque-find-right
      (case-lambda
        ((wanted? deque) (ideque-find wanted? (ideque-reverse deque)))
        ((wanted? deque failure) (ideque-find wanted? (ideque-reverse deque) failure))))

    (define (ideque-fold f initial deque)
      (walk-deque (x deque continue) ((result initial)) result (continue (f x result))))

    (define (ideque-fold-right f initial deque) (ideque-fold f initial (ideque-reverse deque)))

    (define (ideque-for-each f deque)
      (walk-deque (x deque continue) () (%unspecified) (f x) (continue)))

    (define (ideque-for-each-right f deque) (ideque-for-each f (ideque-reverse deque)))

    (define (ideque-count wanted? deque)
      (ideque-fold (lambda (x total) (if (wanted? x) (%fx+ total 1) total)) 0 deque))

    ;; Gives the elements of `deque`, once it is known to have `count` of them.
    (define (at-least count deque)
      (let ((size (ideque-length deque)))
        (unless (%fx-below? count (%fx+ size 1)) (%fail "a count from 0 to ~a" count size))
        (ideque->list deque)))

    (define-syntax both-as-deques
      (syntax-rules ()
        ((_ lists) (let-values (((a b) lists)) (%values (list->ideque a) (list->ideque b))))))

    (define-syntax from-the-right
      (syntax-rules ()
        ((_ deque expression) (let ((deque (ideque-reverse deque))) (ideque-reverse expression)))))

    (define (ideque-take deque count) (list->ideque (take (at-least count deque) count)))
    (define (ideque-drop deque count) (list->ideque (drop (at-least count deque) count)))
    (define (ideque-take-right deque count) (from-the-right deque (ideque-take deque count)))
    (define (ideque-drop-right deque count) (from-the-right deque (ideque-drop deque count)))
    (define (ideque-split-at deque count) (both-as-deques (split-at! (at-least count deque) count)))

    (define (ideque-append . deques) (list->ideque (concatenate! (map ideque->list deques))))

    (define (ideque-zip deque . more)
      (list->ideque (%apply zip (map ideque->list (cons deque more)))))

    (define (ideque-map f deque) (list->ideque (map f (ideque->list deque))))
    (define (ideque-filter-map f deque) (list->ideque (filter-map f (ideque->list deque))))
    (define (ideque-append-map f deque) (list->ideque (append-map f (ideque->list deque))))
    (define (ideque-filter keep? deque) (list->ideque (filter keep? (ideque->list deque))))
    (define (ideque-remove drop? deque) (list->ideque (remove drop? (ideque->list deque))))
    (define (ideque-partition inside? deque) (both-as-deques (partition inside? (ideque->list deque))))
    (define (ideque-take-while keep? deque) (list->ideque (take-while keep? (ideque->list deque))))
    (define (ideque-drop-while drop? deque) (list->ideque (drop-while drop? (ideque->list deque))))
    (define (ideque-take-while-right keep? deque) (from-the-right deque (ideque-take-while keep? deque)))
    (define (ideque-drop-while-right drop? deque) (from-the-right deque (ideque-drop-while drop? deque)))
    (define (ideque-span keep? deque) (both-as-deques (span keep? (ideque->list deque))))
    (define (ideque-break stop? deque) (both-as-deques (break stop? (ideque->list deque))))))
