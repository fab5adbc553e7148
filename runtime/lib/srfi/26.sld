;;; Specializing some arguments of a call.

(define-library (srfi 26)
  (export cut cute)
  (import (schemec syntax) (schemec control))
  (begin
    (define-syntax cut
      (syntax-rules ()
        ((_ first more ...) (specialize #f () () () first more ...))))

    (define-syntax cute
      (syntax-rules ()
        ((_ first more ...) (specialize #t () () () first more ...))))

    ;; Gathers the bindings to make in advance, the parameters and the parts of the call.
    (define-syntax specialize
      (syntax-rules (<> <...>)
        ((_ in-advance? bindings parameters call) (let bindings (lambda parameters call)))
        ((_ in-advance? bindings (parameter ...) (part ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply part ... rest))))
        ((_ in-advance? bindings (parameter ...) (part ...) <> . more)
         (specialize in-advance? bindings (parameter ... slot) (part ... slot) . more))
        ((_ #f bindings parameters (part ...) expression . more)
         (specialize #f bindings parameters (part ... expression) . more))
        ((_ #t (binding ...) parameters (part ...) expression . more)
         (specialize #t (binding ... (value expression)) parameters (part ... value) . more))))))
