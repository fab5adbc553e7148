;; Different lists name different libraries, whatever characters their parts hold.
(define-library (net tcp ip)
  (export three three (rename three three))
  (export three (rename first head) (rename car head))
  (import (scheme base) (rename (only (scheme base) car) (car first)))
  (cond-expand (absent (import (no such library))))
  (begin (define three 'three-parts)))
(define-library (net tcp/ip)
  (export two)
  (import (scheme base))
  (begin (define two 'two-parts)))

(import (scheme base) (test check) (net tcp ip) (net tcp/ip) (lib numbered 1) (lib numbered |1|))

(check (list three two (head '(1)) number symbol) => '(three-parts two-parts 1 number symbol))

(define-syntax exist
  (syntax-rules ()
    ((_ name ...) (list (cond-expand ((library name) #t) (else #f)) ...))))

(check (exist (scheme base) (srfi 1) (lib shapes 2)) => '(#t #t #t))
(check (exist (scheme/base) (srfi |1|) (net/tcp ip) (lib shapes |2|) (lib/shapes 2)
              (lib || shapes 2) (lib |.| shapes 2) (lib shapes .. shapes 2))
       => '(#f #f #f #f #f #f #f #f))

(checks-passed)
;> ok
