;;; The compositions of three or four uses of `car` and `cdr`.

(define-library (schemec cxr)
  (export caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar
          cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr)
  (import (schemec syntax))
  (begin
    (define-syntax nest
      (syntax-rules ()
        ((_ x) x)
        ((_ x outer inner ...) (outer (nest x inner ...)))))

    (define-syntax define-accessors
      (syntax-rules ()
        ((_ (name step ...) ...)
         (begin (define name (%open-coded (lambda (pair) (nest pair step ...)))) ...))))

    (define-accessors
      (caaar %car %car %car) (caadr %car %car %cdr)
      (cadar %car %cdr %car) (caddr %car %cdr %cdr)
      (cdaar %cdr %car %car) (cdadr %cdr %car %cdr)
      (cddar %cdr %cdr %car) (cdddr %cdr %cdr %cdr)
      (caaaar %car %car %car %car) (caaadr %car %car %car %cdr)
      (caadar %car %car %cdr %car) (caaddr %car %car %cdr %cdr)
      (cadaar %car %cdr %car %car) (cadadr %car %cdr %car %cdr)
      (caddar %car %cdr %cdr %car) (cadddr %car %cdr %cdr %cdr)
      (cdaaar %cdr %car %car %car) (cdaadr %cdr %car %car %cdr)
      (cdadar %cdr %car %cdr %car) (cdaddr %cdr %car %cdr %cdr)
      (cddaar %cdr %cdr %car %car) (cddadr %cdr %cdr %car %cdr)
      (cdddar %cdr %cdr %cdr %car) (cddddr %cdr %cdr %cdr %cdr))))
