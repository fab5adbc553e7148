;; only: -O0, -O2
;; stress: 997
(import (scheme base) (scheme ephemeron) (test check) (test collect) (test opaque))

(define (state ephemeron)
  (list (ephemeron-broken? ephemeron) (ephemeron-key ephemeron) (ephemeron-datum ephemeron)))

(define (holding-its-key)
  (let ((key (list 1))) (make-ephemeron key (vector key))))

(let* ((key (list 'key))
       (kept (make-ephemeron key (lambda () key)))
       (cyclic (holding-its-key))
       (on-values (map (lambda (key) (make-ephemeron key (list 'datum)))
                       (list #f (* (opaque 1e200) 2) (expt 10 (opaque 30)) (string->symbol "made")))))
  (collect-garbage)
  (check (list (ephemeron? kept) (ephemeron? key) (eq? (ephemeron-key kept) ((ephemeron-datum kept))))
         => '(#t #f #t))
  (check (state cyclic) => '(#t #f #f))
  (check (map state on-values)
         => `((#f #f (datum)) (#f 2e200 (datum)) (#f ,(expt 10 30) (datum)) (#f made (datum))))
  (reference-barrier key)
  (collect-garbage)
  (check (state kept) => '(#t #f #f)))

;; Each datum of a chain leads to the next key, and the links lie in a scrambled order.
(let* ((size 5003)
       (links (make-vector size))
       (first (string #\a))
       (count-broken (lambda ()
                       (apply + (map (lambda (it) (if (ephemeron-broken? it) 1 0)) (vector->list links))))))
  (let link ((index 0) (key first))
    (when (< index size)
      (let ((next (if (odd? index) (list index) (vector index))))
        (vector-set! links (modulo (* index 1999) size) (make-ephemeron key (cons index next)))
        (link (+ index 1) next))))
  (collect-garbage)
  (check (count-broken) => 0)
  (check (ephemeron-datum (vector-ref links 1999)) => '(1 1))
  (reference-barrier first)
  (collect-garbage)
  (check (count-broken) => size))

;; An ephemeron that only a datum leads to is found too.
(let* ((key (list 'key))
       (outer (make-ephemeron key (list (make-ephemeron key (list 'inner)) (holding-its-key)))))
  (collect-garbage)
  (check (map state (ephemeron-datum outer)) => '((#f (key) (inner)) (#t #f #f)))
  (reference-barrier key))

(check-error (ephemeron-key (opaque 1)) "ephemeron-key: expected an ephemeron, found 1")

(checks-passed) ;> ok
