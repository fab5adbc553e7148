;; `(with-crowd macro operand ...)` gives `(macro operand ... (name number) ...)`, with sixty new
;; names numbered from 0. So many live variables make the code generator keep most in the frame.
(define-syntax with-crowd
  (syntax-rules ()
    ((_ macro operand ...)
     (name-each (0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29
                 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56
                 57 58 59)
                (macro operand ...)))))

(define-syntax name-each
  (syntax-rules ()
    ((_ () form) form)
    ((_ (number . rest) (form ...)) (name-each rest (form ... (name number))))))
