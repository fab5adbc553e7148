;;; Making numeric vectors, and converting them to and from lists.

(define-library (schemec numeric-vectors basics)
  (export define-basics define-typed fill! from-list)
  (import (schemec syntax) (schemec arguments) (only (schemec lists) length)
          (schemec numeric-vectors types))
  (begin
    ;; Defines `name` as `shared`, for one type. Given a `length`, it takes an optional range of that
    ;; too. A rest parameter is passed as a list.
    (define-syntax define-typed
      (syntax-rules ()
        ((_ type name (shared parameter ...) length)
         (define-ranged (name parameter ...) (start end length) (shared type parameter ... start end)))
        ((_ type name (shared parameter ...))
         (define (name parameter ...) (shared type parameter ...)))
        ((_ type name (shared parameter ... . rest))
         (define (name parameter ... . rest) (shared type parameter ... rest)))))

    (define-syntax define-basics
      (syntax-rules ()
        ((_ type make construct ->list list->)
         (begin
           (define make
             (case-lambda
               ((count) (allocate type count))
               ((count fill) (let ((vector (allocate type count))) (fill! type vector fill 0 count) vector))))
           (define-typed type construct (from-list . elements))
           (define-typed type ->list (to-list vector) (length-of type vector))
           (define-typed type list-> (from-list elements))))))

    (define (fill! type vector fill start end)
      (when (%fx< start end)
        (let ((size (element-bytes type)))
          (set-element! type vector start fill)
          (%raw-repeat! vector (%fx* start size) (%fx* end size) size))))

    (define (from-list type elements)
      (do ((vector (allocate type (length elements)))
           (index 0 (%fx+ index 1))
           (rest elements (%cdr rest)))
          ((%null? rest) vector)
        (set-element! type vector index (%car rest))))

    (define (to-list type vector start end)
      (do ((index (%fx- end 1) (%fx- index 1))
           (result '() (%cons (element-of type vector index) result)))
          ((%fx< index start) result)))))
