;;; The older vector library. It differs from SRFI 133 in that its traversals pass the index, and its
;;; `vector-copy` can extend a vector.

(define-library (srfi 43)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector->list reverse-vector->list list->vector reverse-list->vector)
  (import (schemec syntax)
          (rename (only (schemec mapping) elements-at shortest-length reverse-list->vector)
                  (reverse-list->vector fill-from-end))
          (rename (except (srfi 133) vector-fold vector-fold-right vector-map vector-map!
                          vector-for-each vector-count)
                  (vector-copy copy-range)))
  (begin
    (define vector-copy
      (case-lambda
        ((v) (copy-range v))
        ((v start) (copy-range v start))
        ((v start end) (vector-copy v start end 0))
        ((v start end fill)
         (if (%fx<= end (vector-length v))
             (copy-range v start end)
             (vector-append (copy-range v start) (make-vector (%fx- end (vector-length v)) fill))))))

    ;; Defines a procedure of `f`, some arguments and one or more vectors, the first of which is `v`.
    ;; In `form`, `count` is the least of their lengths, and (call index between ...) calls `f` on its
    ;; own arguments and then the elements at that index.
    (define-syntax define-indexed
      (syntax-rules ()
        ((_ (name f argument ... v) count (call between ...) form)
         (define name
           (case-lambda
             ((f argument ... v)
              (let ((count (vector-length v))
                    (call (lambda (index between ...) (f index between ... (vector-ref v index)))))
                form))
             ((f argument ... v . more)
              (let ((count (shortest-length vector-length v more))
                    (call (lambda (index between ...)
                            (%apply f index between ... (elements-at vector-ref (%cons v more) index)))))
                form)))))))

    (define-syntax ascend
      (syntax-rules ()
        ((_ (index count) (result initial) step)
         (do ((index 0 (%fx+ index 1)) (result initial step)) ((%fx<= count index) result)))))

    (define-indexed (vector-fold f initial v) count (call state)
      (ascend (index count) (result initial) (call index result)))

    (define-indexed (vector-fold-right f initial v) count (call state)
      (ascend (done count) (result initial) (call (%fx- (%fx- count done) 1) result)))

    (define-indexed (vector-map f v) count (call)
      (fill-from-end (ascend (index count) (results '()) (%cons (call index) results)) count))

    (define-indexed (vector-map! f v) count (call)
      (ascend (index count) (nothing (if #f #f)) (vector-set! v index (call index))))

    (define-indexed (vector-for-each f v) count (call)
      (ascend (index count) (nothing (if #f #f)) (begin (call index) nothing)))

    (define-indexed (vector-count f v) count (call)
      (ascend (index count) (total 0) (if (call index) (%fx+ total 1) total)))))
