;;; Symbols that no program has written.

(define-library (schemec gensym)
  (export keep-gensyms-apart! gensym gensym?)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define count 0)
    (define separator "#")

    ;; The symbols that macros make may end up in a program, which must not make the same ones.
    (define (keep-gensyms-apart!) (set! separator "##"))

    ;; The `#` keeps the name apart from every identifier that a standard allows.
    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((prefix)
         (set! count (%fx+ count 1))
         (%string->symbol
          (%string-append (if (%symbol? prefix) (%symbol->string prefix) prefix)
                          (%string-append separator (number->string count)))))))

    (define (gensym? x)
      (and (%symbol? x)
           (let* ((name (%symbol->string x)) (last (%fx- (%string-length name) 1)))
             (let before ((index last))
               (and (%fx<= 0 index)
                    (if (%eq? (%string-ref name index) #\#)
                        (%fx< index last)
                        (and (%digit-value (%string-ref name index)) (before (%fx- index 1)))))))))))
