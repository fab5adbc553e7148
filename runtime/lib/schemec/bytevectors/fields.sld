;;; R6RS's accessors for numbers of a fixed width in a bytevector. All are inline code.

(define-library (schemec bytevectors fields)
  (export endianness native-endianness big? bytevector-s8-ref bytevector-s8-set!
          bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref bytevector-u16-native-set!
          bytevector-s16-ref bytevector-s16-set! bytevector-s16-native-ref bytevector-s16-native-set!
          bytevector-u32-ref bytevector-u32-set! bytevector-u32-native-ref bytevector-u32-native-set!
          bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref bytevector-s32-native-set!
          bytevector-u64-ref bytevector-u64-set! bytevector-u64-native-ref bytevector-u64-native-set!
          bytevector-s64-ref bytevector-s64-set! bytevector-s64-native-ref bytevector-s64-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-set!
          bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!
          bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)
  (import (schemec syntax) (schemec raw))
  (begin
    (define big?
      (%open-coded
       (lambda (order)
         (cond ((%eq? order 'big) #t)
               ((%eq? order 'little) #f)
               (else (%fail "the endianness big or little" order))))))

    ;; The name is checked as a symbol, since the program may have bound it.
    (define-syntax endianness
      (syntax-rules ()
        ((_ name) (if (big? 'name) 'big 'little))))

    (define native-endianness (%open-coded (lambda () 'little)))

    (define bytevector-s8-ref (%open-coded (lambda (bytes index) (%s8-ref bytes index))))
    (define bytevector-s8-set! (%open-coded (lambda (bytes index n) (%s8-set! bytes index (as-s8 n)))))

    (define aligned
      (%open-coded
       (lambda (index size)
         (%check (%fixnum? index) "an index")
         (if (%eq? (%fx-and index (%fx- size 1)) 0)
             index
             (%fail "an index that is a multiple of ~a" index size)))))

    ;; Each order has a form that loads from `bytes` at `index`, and one that stores `n` there.
    (define-syntax define-field
      (syntax-rules ()
        ((_ (ref set native-ref native-set) size (bytes index n)
            little-load little-store big-load big-store)
         (begin
           (define ref (%open-coded (lambda (bytes index order) (if (big? order) big-load little-load))))
           (define set
             (%open-coded (lambda (bytes index n order) (if (big? order) big-store little-store))))
           (define native-ref (%open-coded (lambda (bytes index) (aligned index size) little-load)))
           (define native-set
             (%open-coded (lambda (bytes index n) (aligned index size) little-store)))))))

    (define-syntax define-narrow-field
      (syntax-rules ()
        ((_ names size convert little-ref little-set big-ref big-set)
         (define-field names size (bytes index n)
           (little-ref bytes index) (little-set bytes index (convert n))
           (big-ref bytes index) (big-set bytes index (convert n))))))

    (define-syntax define-word-field
      (syntax-rules ()
        ((_ names signed?)
         (define-field names 8 (bytes index n)
           (word-ref (%top-little-ref %s64-little-ref) bytes index index #f signed?)
           (word-set! (%top-little-ref %s64-little-set!) bytes index index #f signed? n)
           (word-ref (%top-big-ref %s64-big-ref) bytes index index #t signed?)
           (word-set! (%top-big-ref %s64-big-set!) bytes index index #t signed? n)))))

    (define-narrow-field
      (bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref bytevector-u16-native-set!)
      2 as-u16 %u16-little-ref %u16-little-set! %u16-big-ref %u16-big-set!)

    (define-narrow-field
      (bytevector-s16-ref bytevector-s16-set! bytevector-s16-native-ref bytevector-s16-native-set!)
      2 as-s16 %s16-little-ref %u16-little-set! %s16-big-ref %u16-big-set!)

    (define-narrow-field
      (bytevector-u32-ref bytevector-u32-set! bytevector-u32-native-ref bytevector-u32-native-set!)
      4 as-u32 %u32-little-ref %u32-little-set! %u32-big-ref %u32-big-set!)

    (define-narrow-field
      (bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref bytevector-s32-native-set!)
      4 as-s32 %s32-little-ref %u32-little-set! %s32-big-ref %u32-big-set!)

    (define-word-field
      (bytevector-u64-ref bytevector-u64-set! bytevector-u64-native-ref bytevector-u64-native-set!) #f)

    (define-word-field
      (bytevector-s64-ref bytevector-s64-set! bytevector-s64-native-ref bytevector-s64-native-set!) #t)

    (define-narrow-field
      (bytevector-ieee-single-ref bytevector-ieee-single-set!
       bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)
      4 as-double %f32-little-ref %f32-little-set! %f32-big-ref %f32-big-set!)

    (define-narrow-field
      (bytevector-ieee-double-ref bytevector-ieee-double-set!
       bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)
      8 as-double %f64-little-ref %f64-little-set! %f64-big-ref %f64-big-set!)))
