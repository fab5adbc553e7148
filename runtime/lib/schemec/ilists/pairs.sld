;;; SRFI 116: immutable pairs, and conversion to and from mutable ones.

(define-library (schemec ilists pairs)
  (export ipair ipair? icar icdr xipair icar+icdr replace-icar replace-icdr not-ipair? null-ilist?
          imore? ilist ilist? dotted-ilist? pair->ipair ipair->pair list->ilist ilist->list
          tree->itree itree->tree gtree->itree gtree->tree iq iapply
          ielements ielements-backwards prepend-reversed
          icaar icadr icdar icddr icaaar icaadr icadar icaddr icdaar icdadr icddar icdddr icaaaar
          icaaadr icaadar icaaddr icadaar icadadr icaddar icadddr icdaaar icdaadr icdadar icdaddr
          icddaar icddadr icdddar icddddr)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec chains))
  (begin
    ;; The compiler knows this type by name, and has `equal?` go into it.
    (define-record-type ipair
      (ipair first rest)
      ipair?
      (first icar)
      (rest icdr))

    (define-compositions
      (icaar icar icar) (icadr icar icdr) (icdar icdr icar) (icddr icdr icdr) (icaaar icar icaar)
      (icaadr icar icadr) (icadar icar icdar) (icaddr icar icddr) (icdaar icdr icaar)
      (icdadr icdr icadr) (icddar icdr icdar) (icdddr icdr icddr) (icaaaar icar icaaar)
      (icaaadr icar icaadr) (icaadar icar icadar) (icaaddr icar icaddr) (icadaar icar icdaar)
      (icadadr icar icdadr) (icaddar icar icddar) (icadddr icar icdddr) (icdaaar icdr icaaar)
      (icdaadr icdr icaadr) (icdadar icdr icadar) (icdaddr icdr icaddr) (icddaar icdr icdaar)
      (icddadr icdr icdadr) (icdddar icdr icddar) (icddddr icdr icdddr))

    (define (xipair rest first) (ipair first rest))
    (define (icar+icdr pair) (%values (icar pair) (icdr pair)))
    (define (replace-icar pair x) (ipair x (icdr pair)))
    (define (replace-icdr pair x) (ipair (icar pair) x))
    (define (not-ipair? x) (%not (ipair? x)))

    ;; Tells whether the rest of an ilist has elements, and fails if the ilist ends improperly.
    (define-syntax imore?
      (syntax-rules ()
        ((_ rest) (or (ipair? rest) (begin (%check (%null? rest) "an ipair or the empty list") #f)))))

    (define (null-ilist? list) (%not (imore? list)))
    (define (ilist? x) (if (ipair? x) (ilist? (icdr x)) (null? x)))
    (define (dotted-ilist? x) (%not (ilist? x)))

    ;; Puts the elements of an ordinary list before `tail`, the last of them first.
    (define (prepend-reversed backwards tail)
      (if (null? backwards) tail (prepend-reversed (cdr backwards) (ipair (car backwards) tail))))

    (define (ielements-backwards list)
      (do ((rest list (icdr rest))
           (result '() (cons (icar rest) result)))
          ((%not (imore? rest)) result)))

    ;; Gives the elements of an ilist, which must be proper, as an ordinary list.
    (define (ielements list) (reverse (ielements-backwards list)))

    (define (pair->ipair pair) (ipair (car pair) (cdr pair)))
    (define (ipair->pair pair) (cons (icar pair) (icdr pair)))

    ;; These two copy a chain of pairs or of ipairs. `convert` is applied to its elements and to
    ;; whatever ends it.
    (define (copy-pairs x convert prepend)
      (walk-pairs (pair x) ((backwards '() (cons (convert (car pair)) backwards))) (#f #f)
                  (prepend backwards (convert pair))
                  (%fail "a list that is not circular" x)))

    (define (copy-ipairs x convert prepend)
      (do ((rest x (icdr rest))
           (backwards '() (cons (convert (icar rest)) backwards)))
          ((%not (ipair? rest)) (prepend backwards (convert rest)))))

    (define (list->ilist list) (copy-pairs list (lambda (x) x) prepend-reversed))
    (define (ilist->list list) (copy-ipairs list (lambda (x) x) append-reverse))
    (define (ilist . elements) (list->ilist elements))
    (define (tree->itree x) (if (pair? x) (copy-pairs x tree->itree prepend-reversed) x))
    (define (itree->tree x) (if (ipair? x) (copy-ipairs x itree->tree append-reverse) x))

    (define (copy-both x convert prepend)
      (cond ((pair? x) (copy-pairs x convert prepend))
            ((ipair? x) (copy-ipairs x convert prepend))
            (else x)))

    (define (gtree->itree x) (copy-both x gtree->itree prepend-reversed))
    (define (gtree->tree x) (copy-both x gtree->tree append-reverse))

    (define (quoted-ilist cell) (converted-literal cell tree->itree))

    (define-syntax iq
      (syntax-rules ()
        ((_ . data) (quoted-ilist '(#f . data)))))

    (define iapply
      (%tail-calling
       (lambda (f first . more)
         (%apply f (let recur ((first first) (more more))
                     (if (null? more) (ielements first) (cons first (recur (car more) (cdr more)))))))))))
