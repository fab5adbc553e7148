;;; Goes before an R7RS benchmark, for Gambit to compile it as one block with every check kept.

(declare (standard-bindings) (extended-bindings) (block) (safe))

(define-macro (import . libraries) '(begin))
