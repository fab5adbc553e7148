;;; What scripts that were written for Chez Scheme, MIT Scheme or Guile expect. Where those differ,
;;; Chez Scheme decides.

(define-library (schemec script)
  (export
   ;; Output
   format printf fprintf pretty-print (rename pretty-print pp) write-line write-to-string
   fresh-line open-output-file call-with-output-file with-output-to-file
   (rename write-string display-string) (rename flush-output-port flush-output)
   (rename flush-output-port force-output)
   console-input-port console-output-port console-error-port
   with-output-to-string with-input-from-string call-with-output-string call-with-input-string
   port-bol? port-closed?
   ;; Names of files
   directory-separator directory-separator? path-absolute?
   path-first path-rest path-parent path-last path-root path-extension
   ;; Errors
   errorf assertion-violationf warning warningf display-condition condition/report-string
   ;; Control
   true false nil void fluid-let named-lambda λ rec record-case with-values identity eval-when
   (rename call/cc call/1cc) (rename call/cc call-with-escape-continuation)
   trace untrace trace-lambda trace-case-lambda trace-define trace-let trace-do
   optimize-level print-gensym print-graph
   collect-request-handler exclusive-cond with-interrupts-disabled critical-section pariah
   (rename make-parameter make-thread-parameter)
   ;; The process and its clocks
   collect command-line-arguments (rename get-environment-variable getenv)
   time runtime real-time cpu-time current-milliseconds
   current-time make-time time? time-type time-second time-nanosecond time-difference
   add-duration subtract-duration time=? time<? time>? time<=? time>=?
   ;; Lists, vectors and boxes
   atom? iota last-pair (rename cons* list*) list-head sublist except-last-pair
   enumerate andmap ormap reduce-left remove remq! remv! subst substq substv
   subst! substq! substv! vector-set-fixnum!
   sort sort! merge merge! vector-grow (rename vector-copy subvector)
   assq-ref assv-ref assoc-ref make-initialized-vector (rename make-initialized-vector build-vector)
   make-fxvector fxvector fxvector? fxvector-length fxvector-ref fxvector-set! fxvector-fill!
   fxvector-copy fxvector->list list->fxvector
   box box? unbox set-box!
   ;; Streams
   cons-stream the-empty-stream (rename the-empty-stream stream-nil)
   stream-pair? stream-null? (rename stream-null? empty-stream?)
   stream-car (rename stream-car stream-first) stream-cdr (rename stream-cdr stream-rest)
   stream list->stream stream->list stream-head stream-tail stream-ref
   stream-map stream-filter stream-for-each stream-append
   ;; Numbers
   add1 1+ sub1 1- -1+ cube isqrt expt-mod sinh cosh tanh asinh acosh atanh
   nonnegative? nonpositive? exact-nonnegative-integer?
   (rename exact-nonnegative-integer? exact-nonneg-int?) exact-positive-integer? exact-rational?
   bignum? ratnum? exact-floor exact-ceiling exact-round (rename exact-floor floor->exact)
   (rename exact-ceiling ceiling->exact) (rename exact-round round->exact)
   random random-seed
   (rename bitwise-and logand) (rename bitwise-ior logor) (rename bitwise-ior logior)
   (rename bitwise-xor logxor) (rename bitwise-not lognot) (rename any-bit-set? logtest)
   (rename bit-set? logbit?) logbit0 logbit1 (rename bit-count logcount) integer-length
   (rename arithmetic-shift ash) (rename bitwise-and bit-and) (rename bitwise-ior bit-or)
   (rename bitwise-xor bit-xor)
   fx+ fx- fx* fx/ fxquotient fxremainder fxmodulo fxabs fx1+ fx1-
   (rename fx=? fx=) (rename fx<? fx<) (rename fx>? fx>) (rename fx<=? fx<=) (rename fx>=? fx>=)
   (rename fxand fxlogand) (rename fxior fxlogor) (rename fxior fxlogior) (rename fxxor fxlogxor)
   (rename fxnot fxlognot)
   (rename fxarithmetic-shift-left fxsll) (rename fxarithmetic-shift-right fxsra) fxsrl
   (rename greatest-fixnum most-positive-fixnum) (rename least-fixnum most-negative-fixnum)
   (rename fl=? fl=) (rename fl<? fl<) (rename fl>? fl>) (rename fl<=? fl<=) (rename fl>=? fl>=)
   fxlogbit? fxlogbit0 fxlogbit1 fxlogtest fxnonnegative? fxnonpositive?
   flnonnegative? flnonpositive? flonum->fixnum decode-float conjugate magnitude-squared
   ;; Characters, strings and symbols
   char- char-ascii? char-name string-head string-tail substring-fill!
   (rename string-pad string-pad-left)
   string-search-forward string-search-backward string-search-all string-split string-join
   symbol-append symbol<? gensym gensym? (rename gensym generate-uninterned-symbol)
   getprop putprop remprop property-list
   ;; Hash tables
   hashtable-values hashtable-cells hash-table-for-each hash-table-map hash-table-ref!
   hash-for-each hash-fold eq-hashtable? (rename make-eq-hashtable make-strong-eq-hash-table)
   (rename hashtable-ref eq-hashtable-ref) (rename hashtable-set! eq-hashtable-set!)
   (rename hashtable-contains? eq-hashtable-contains?) (rename hashtable-update! eq-hashtable-update!)
   (rename hashtable-delete! eq-hashtable-delete!)
   (rename hashtable-ref symbol-hashtable-ref) (rename hashtable-set! symbol-hashtable-set!)
   (rename hashtable-contains? symbol-hashtable-contains?)
   (rename hashtable-update! symbol-hashtable-update!)
   (rename hashtable-delete! symbol-hashtable-delete!)
   (rename hashtable-ref get-hash-table) (rename hashtable-set! put-hash-table!)
   (rename hashtable-delete! remove-hash-table!)
   make-equal-hash-table (rename make-equal-hash-table make-string-hash-table)
   (rename make-eqv-hashtable make-strong-eqv-hash-table)
   (rename hashtable-ref hash-table/get) (rename hashtable-set! hash-table/put!)
   (rename hashtable-delete! hash-table/remove!) (rename hashtable-size hash-table/count)
   (rename hash-table-keys hash-table/key-list) (rename hash-table-values hash-table/datum-list)
   hash-ref (rename hashtable-set! hash-set!) (rename hashtable-delete! hash-remove!) hash-count)
  (import (schemec control) (schemec gensym) (schemec output) (schemec system) (schemec vectors)
          (only (schemec parameters) make-parameter)
          (schemec numbers fixnums) (only (schemec numbers flonums) fl=? fl<? fl>? fl<=? fl>=?)
          (schemec time times) (rnrs hashtables)
          (only (srfi 69) hash-table-keys hash-table-values)
          (only (srfi 1) cons*) (srfi 31) (srfi 111) (srfi 151) (only (srfi 143) fxabs)
          (only (schemec strings building) string-join string-pad)
          (schemec script control) (schemec script extended) (schemec script fxvectors)
          (schemec script lists) (schemec script numbers) (schemec script output) (schemec script paths)
          (schemec script random) (schemec script reports) (schemec script streams)
          (schemec script strings) (schemec script tables) (schemec script timing)
          (schemec script tracing)))
