(define-library (rnrs syntax-case)
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries make-variable-transformer syntax-violation)
  (import (schemec core) (schemec macros objects) (schemec macros support)))
