(define-library (schemec macros)
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries make-variable-transformer syntax-violation
          er-macro-transformer ir-macro-transformer define-macro identifier-syntax gensym
          (rename %macroexpand macroexpand))
  (import (rnrs syntax-case) (only (schemec core) %macroexpand) (schemec gensym)
          (schemec macros renaming) (only (schemec r6rs syntax) identifier-syntax)))
