;;; All of R6RS but `eval`, `mutable-pairs`, `mutable-strings` and `r5rs`.

(define-library (rnrs)
  (export * + - ... / < <= = => > >= _ abs acos and angle append apply asin assert
          assertion-violation atan begin boolean=? boolean? caaaar caaadr caaar caadar caaddr caadr
          caar cadaar cadadr cadar caddar cadddr caddr cadr call-with-current-continuation
          call-with-values call/cc car case cdaaar cdaadr cdaar cdadar cdaddr cdadr cdar cddaar
          cddadr cddar cdddar cddddr cdddr cddr cdr ceiling char->integer char<=? char<? char=?
          char>=? char>? char? complex? cond cons cos define define-syntax denominator div
          div-and-mod div0 div0-and-mod0 dynamic-wind else eq? equal? eqv? error even? exact
          exact-integer-sqrt exact? exp expt finite? floor for-each gcd identifier-syntax if
          imag-part inexact inexact? infinite? integer->char integer-valued? integer? lambda lcm
          length let let* let*-values let-syntax let-values letrec letrec* letrec-syntax list
          list->string list->vector list-ref list-tail list? log magnitude make-polar
          make-rectangular make-string make-vector map max min mod mod0 nan? negative? not null?
          number->string number? numerator odd? or pair? positive? procedure? quasiquote quote
          rational-valued? rational? rationalize real-part real-valued? real? reverse round set! sin
          sqrt string string->list string->number string->symbol string-append string-copy
          string-for-each string-length string-ref string<=? string<? string=? string>=? string>?
          string? substring symbol->string symbol=? symbol? syntax-rules tan truncate unquote
          unquote-splicing values vector vector->list vector-fill! vector-for-each vector-length
          vector-map vector-ref vector-set! vector? zero? char-upcase char-downcase char-titlecase
          char-foldcase char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-alphabetic?
          char-numeric? char-whitespace? char-upper-case? char-lower-case? char-title-case?
          char-general-category string-upcase string-downcase string-titlecase string-foldcase
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=? string-normalize-nfd
          string-normalize-nfkd string-normalize-nfc string-normalize-nfkc endianness
          native-endianness bytevector? make-bytevector bytevector-length bytevector=?
          bytevector-fill! bytevector-copy! bytevector-copy bytevector-u8-ref bytevector-u8-set!
          bytevector-s8-ref bytevector-s8-set! bytevector->u8-list u8-list->bytevector
          bytevector-uint-ref bytevector-sint-ref bytevector-uint-set! bytevector-sint-set!
          bytevector->uint-list bytevector->sint-list uint-list->bytevector sint-list->bytevector
          bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref
          bytevector-u16-native-set! bytevector-s16-ref bytevector-s16-set!
          bytevector-s16-native-ref bytevector-s16-native-set! bytevector-u32-ref
          bytevector-u32-set! bytevector-u32-native-ref bytevector-u32-native-set!
          bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref
          bytevector-s32-native-set! bytevector-u64-ref bytevector-u64-set!
          bytevector-u64-native-ref bytevector-u64-native-set! bytevector-s64-ref
          bytevector-s64-set! bytevector-s64-native-ref bytevector-s64-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-set! bytevector-ieee-single-native-ref
          bytevector-ieee-single-native-set! bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-double-native-ref bytevector-ieee-double-native-set! string->utf8
          string->utf16 string->utf32 utf8->string utf16->string utf32->string find for-all exists
          filter partition fold-left fold-right remp remove remv remq memp member memv memq assp
          assoc assv assq cons* list-sort vector-sort vector-sort! when unless do case-lambda
          define-record-type record-type-descriptor record-constructor-descriptor fields mutable
          immutable parent protocol sealed opaque nongenerative parent-rtd
          make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator record? record-rtd
          record-type-name record-type-parent record-type-uid record-type-generative?
          record-type-sealed? record-type-opaque? record-type-field-names record-field-mutable?
          with-exception-handler guard raise raise-continuable &condition condition
          simple-conditions condition? condition-predicate condition-accessor define-condition-type
          &message make-message-condition message-condition? condition-message &warning make-warning
          warning? &serious make-serious-condition serious-condition? &error make-error error?
          &violation make-violation violation? &assertion make-assertion-violation
          assertion-violation? &irritants make-irritants-condition irritants-condition?
          condition-irritants &who make-who-condition who-condition? condition-who &non-continuable
          make-non-continuable-violation non-continuable-violation? &implementation-restriction
          make-implementation-restriction-violation implementation-restriction-violation? &lexical
          make-lexical-violation lexical-violation? &syntax make-syntax-violation syntax-violation?
          syntax-violation-form syntax-violation-subform &undefined make-undefined-violation
          undefined-violation? file-options buffer-mode buffer-mode? latin-1-codec utf-8-codec
          utf-16-codec eol-style native-eol-style error-handling-mode make-transcoder
          native-transcoder transcoder-codec transcoder-eol-style transcoder-error-handling-mode
          bytevector->string string->bytevector eof-object eof-object? port? port-transcoder
          textual-port? binary-port? transcoded-port port-has-port-position? port-position
          port-has-set-port-position!? set-port-position! close-port call-with-port input-port?
          port-eof? open-file-input-port open-bytevector-input-port open-string-input-port
          standard-input-port current-input-port make-custom-binary-input-port
          make-custom-textual-input-port get-u8 lookahead-u8 get-bytevector-n get-bytevector-n!
          get-bytevector-some get-bytevector-all get-char lookahead-char get-string-n get-string-n!
          get-string-all get-line get-datum output-port? flush-output-port output-port-buffer-mode
          open-file-output-port open-bytevector-output-port call-with-bytevector-output-port
          open-string-output-port call-with-string-output-port standard-output-port
          standard-error-port current-output-port current-error-port make-custom-binary-output-port
          make-custom-textual-output-port put-u8 put-bytevector put-char put-string put-datum
          open-file-input/output-port make-custom-binary-input/output-port
          make-custom-textual-input/output-port &i/o make-i/o-error i/o-error? &i/o-read
          make-i/o-read-error i/o-read-error? &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position &i/o-filename make-i/o-filename-error i/o-filename-error?
          i/o-error-filename &i/o-file-protection make-i/o-file-protection-error
          i/o-file-protection-error? &i/o-file-is-read-only make-i/o-file-is-read-only-error
          i/o-file-is-read-only-error? &i/o-file-already-exists make-i/o-file-already-exists-error
          i/o-file-already-exists-error? &i/o-file-does-not-exist make-i/o-file-does-not-exist-error
          i/o-file-does-not-exist-error? &i/o-port make-i/o-port-error i/o-port-error?
          i/o-error-port &i/o-decoding make-i/o-decoding-error i/o-decoding-error? &i/o-encoding
          make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char call-with-input-file
          call-with-output-file with-input-from-file with-output-to-file open-input-file
          open-output-file close-input-port close-output-port read-char peek-char read write-char
          newline display write file-exists? delete-file command-line exit fixnum? fixnum-width
          least-fixnum greatest-fixnum fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative?
          fxodd? fxeven? fxmax fxmin fx+ fx- fx* fxdiv fxmod fxdiv-and-mod fxdiv0 fxmod0
          fxdiv0-and-mod0 fx+/carry fx-/carry fx*/carry fxnot fxand fxior fxxor fxif fxbit-count
          fxlength fxfirst-bit-set fxbit-set? fxcopy-bit fxbit-field fxcopy-bit-field
          fxrotate-bit-field fxreverse-bit-field fxarithmetic-shift fxarithmetic-shift-left
          fxarithmetic-shift-right flonum? real->flonum fixnum->flonum fl=? fl<? fl>? fl<=? fl>=?
          flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan?
          flmax flmin fl+ fl- fl* fl/ flabs fldiv flmod fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0
          flnumerator fldenominator flfloor flceiling fltruncate flround flexp fllog flsin flcos
          fltan flasin flacos flatan flsqrt flexpt &no-infinities make-no-infinities-violation
          no-infinities-violation? &no-nans make-no-nans-violation no-nans-violation? bitwise-not
          bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count bitwise-length
          bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit bitwise-bit-field
          bitwise-copy-bit-field bitwise-rotate-bit-field bitwise-reverse-bit-field
          bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right
          syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax identifier?
          bound-identifier=? free-identifier=? syntax->datum datum->syntax generate-temporaries
          make-variable-transformer syntax-violation make-eq-hashtable make-eqv-hashtable
          make-hashtable hashtable? hashtable-size hashtable-ref hashtable-set! hashtable-delete!
          hashtable-contains? hashtable-update! hashtable-copy hashtable-clear! hashtable-keys
          hashtable-entries hashtable-equivalence-function hashtable-hash-function
          hashtable-mutable? equal-hash string-hash string-ci-hash symbol-hash make-enumeration
          enum-set-universe enum-set-indexer enum-set-constructor enum-set->list enum-set-member?
          enum-set-subset? enum-set=? enum-set-union enum-set-intersection enum-set-difference
          enum-set-complement enum-set-projection define-enumeration)
  (import (rnrs base) (rnrs unicode) (rnrs bytevectors) (rnrs lists) (rnrs sorting) (rnrs control)
          (rnrs records syntactic) (rnrs records procedural) (rnrs records inspection)
          (rnrs exceptions) (rnrs conditions) (rnrs io ports) (rnrs io simple) (rnrs files)
          (rnrs programs) (rnrs arithmetic fixnums) (rnrs arithmetic flonums)
          (rnrs arithmetic bitwise) (rnrs syntax-case) (rnrs hashtables) (rnrs enums)))
