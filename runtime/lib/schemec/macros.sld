(define-library (schemec macros)
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries make-variable-transformer syntax-violation
          er-macro-transformer ir-macro-transformer define-macro identifier-syntax gensym
          (rename %macroexpand macroexpand)
          syntax->list syntax->vector datum with-implicit (rename syntax->datum syntax-object->datum)
          (rename datum->syntax datum->syntax-object) define-record define-structure)
  (import (rnrs syntax-case) (only (schemec core) %macroexpand) (schemec gensym)
          (only (schemec macros objects) syntax->list) (schemec macros chez) (schemec macros records)
          (schemec macros renaming) (only (schemec r6rs syntax) identifier-syntax)))
