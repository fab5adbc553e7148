;; only: -O0
;; Every type goes through the same checks. tests/srfi/numeric-vectors.scm has what differs among them.
(import (scheme base) (scheme complex) (srfi 128) (scheme vector u8) (scheme vector s8) (scheme vector u16)
        (scheme vector s16) (scheme vector u32) (scheme vector s32) (scheme vector u64)
        (scheme vector s64) (scheme vector f32) (scheme vector f64) (scheme vector c64)
        (scheme vector c128) (test check))

(define (check-family tag make of ->list list-> element? is? -length -ref -set! -unfold
                      -unfold-right -copy -reverse-copy -append -concatenate -append-subvectors
                      -empty? same? -take -take-right -drop -drop-right -segment -fold -fold-right
                      -map -map! -for-each -count -cumulate -take-while -take-while-right
                      -drop-while -drop-while-right -index -index-right -skip -skip-right -any
                      -every -partition -filter -remove -swap! -fill! -reverse! -copy!
                      -reverse-copy! -unfold! -unfold-right! ->reversed reversed-> ->vector vector->
                      generator -comparator put)
  (define (as-integers list) (map (lambda (x) (exact (real-part x))) list))
  (define (contents v) (as-integers (->list v)))
  (define (small? x) (< (real-part x) 3))
  (define (exceeds? x y) (> (real-part x) (real-part y)))
  (define (next index seed) (values (+ index seed) (* seed 2)))
  (define (changed change!) (let ((v (of 1 2 3 4 5))) (change! v) (contents v)))
  (define v (list-> '(1 2 3 4 5)))
  (define w (of 2 1 5))

  (check (list (is? v) (is? (vector 1)) (element? (-ref v 0)) (element? 'a) (-length v) (-empty? (of)))
         => '(#t #f #t #f 5 #t))
  (check (map contents (list (make 2) (make 2 7) (-unfold next 3 1) (-unfold-right next 3 1) (-copy v 1 3)
                             (-reverse-copy v 2) (-append w (of) w) (-concatenate (list w w))
                             (-append-subvectors v 0 1 w 1 3) (reversed-> '(1 2)) (vector-> #(1 2 3) 1)))
         => '((0 0) (7 7) (1 3 6) (4 3 3) (2 3) (5 4 3) (2 1 5 2 1 5) (2 1 5 2 1 5) (1 1 5) (2 1) (2 3)))
  (check (map contents (append (list (-take v 2) (-take-right v 2) (-drop v 2) (-drop-right v 2)) (-segment v 3)))
         => '((1 2) (4 5) (3 4 5) (1 2 3) (1 2 3) (4 5)))
  (check (map contents (list (-map + v w w) (-cumulate + 1 w) (-filter small? w) (-remove small? v)
                             (-take-while small? v) (-drop-while small? v)
                             (-take-while-right small? (of 5 1 2)) (-drop-while-right small? (of 5 1 2))))
         => '((5 4 13) (3 4 9) (2 1) (3 4 5) (1 2) (3 4 5) (1 2) (5)))
  (check (map as-integers (list (-fold (lambda (all x y) (cons (* x y) all)) '() v w)
                                (-fold-right (lambda (all x) (cons x all)) '() w)
                                (->list v 3) (->reversed v 1 3) (vector->list (->vector v 4))
                                (let ((all '())) (-for-each (lambda (x) (set! all (cons x all))) w) all)))
         => '((15 2 2) (2 1 5) (4 5) (3 2) (5) (5 1 2)))
  (check (list (-count small? v) (-index exceeds? v w) (-index-right small? v) (-skip small? v)
               (-skip-right small? (of 1)) (-any exceeds? v w) (-every small? v) (-every (lambda (x) 'last) v))
         => '(2 1 1 2 #f #t #f last))
  (check (let-values (((parts count) (-partition small? (of 4 1 5 2 3)))) (cons count (contents parts)))
         => '(2 1 2 4 5 3))
  (check (map changed (list (lambda (v) (-set! v 4 9)) (lambda (v) (-swap! v 0 4)) (lambda (v) (-fill! v 7 1 4))
                            (lambda (v) (-reverse! v 1)) (lambda (v) (-copy! v 1 v 0 3))
                            (lambda (v) (-reverse-copy! v 1 v 0 3)) (lambda (v) (-map! + v w))
                            (lambda (v) (-unfold! next v 1 3 5)) (lambda (v) (-unfold-right! next v 1 3 5))))
         => '((1 2 3 4 9) (5 2 3 4 1) (1 7 7 7 5) (1 5 4 3 2) (1 1 2 3 5) (1 3 2 1 5) (3 3 8 4 5)
              (1 6 12 4 5) (1 11 7 4 5)))
  (let* ((yield (generator (of 8))) (first (yield)))
    (check (list (= first 8) (eof-object? (yield))) => '(#t #t)))
  (check (list (same? v (-copy v) v) (same? v v w) (=? -comparator v (-copy v)) (<? -comparator w v)
               (<? -comparator (of 1 3) (of 1 2)) (comparator-test-type -comparator 1)
               (= (comparator-hash -comparator v) (comparator-hash -comparator (-copy v))))
         => '(#t #f #t #t #f #f #t))
  (let ((port (open-output-string)))
    (put (of) port)
    (check (get-output-string port) => (string-append "#" tag "()")))
  (check-error (-ref v 5) "an index below 5")
  (check-error (-take v 6) "a count from 0 to 5")
  (check-error (-copy! w 1 v) "room for 5 elements")
  (check-error (-copy (vector 1) 0 1) (string-append tag "vector, found #(1)")))

;; The names are spelled out, since the test that every exported name is used cannot see what a macro makes.
(check-family "u8" make-u8vector u8vector u8vector->list list->u8vector u8? u8vector? u8vector-length
              u8vector-ref u8vector-set! u8vector-unfold u8vector-unfold-right u8vector-copy
              u8vector-reverse-copy u8vector-append u8vector-concatenate u8vector-append-subvectors
              u8vector-empty? u8vector= u8vector-take u8vector-take-right u8vector-drop u8vector-drop-right
              u8vector-segment u8vector-fold u8vector-fold-right u8vector-map u8vector-map! u8vector-for-each
              u8vector-count u8vector-cumulate u8vector-take-while u8vector-take-while-right
              u8vector-drop-while u8vector-drop-while-right u8vector-index u8vector-index-right u8vector-skip
              u8vector-skip-right u8vector-any u8vector-every u8vector-partition u8vector-filter
              u8vector-remove u8vector-swap! u8vector-fill! u8vector-reverse! u8vector-copy!
              u8vector-reverse-copy! u8vector-unfold! u8vector-unfold-right! reverse-u8vector->list
              reverse-list->u8vector u8vector->vector vector->u8vector make-u8vector-generator
              u8vector-comparator write-u8vector)

(check-family "s8" make-s8vector s8vector s8vector->list list->s8vector s8? s8vector? s8vector-length
              s8vector-ref s8vector-set! s8vector-unfold s8vector-unfold-right s8vector-copy
              s8vector-reverse-copy s8vector-append s8vector-concatenate s8vector-append-subvectors
              s8vector-empty? s8vector= s8vector-take s8vector-take-right s8vector-drop s8vector-drop-right
              s8vector-segment s8vector-fold s8vector-fold-right s8vector-map s8vector-map! s8vector-for-each
              s8vector-count s8vector-cumulate s8vector-take-while s8vector-take-while-right
              s8vector-drop-while s8vector-drop-while-right s8vector-index s8vector-index-right s8vector-skip
              s8vector-skip-right s8vector-any s8vector-every s8vector-partition s8vector-filter
              s8vector-remove s8vector-swap! s8vector-fill! s8vector-reverse! s8vector-copy!
              s8vector-reverse-copy! s8vector-unfold! s8vector-unfold-right! reverse-s8vector->list
              reverse-list->s8vector s8vector->vector vector->s8vector make-s8vector-generator
              s8vector-comparator write-s8vector)

(check-family "u16" make-u16vector u16vector u16vector->list list->u16vector u16? u16vector? u16vector-length
              u16vector-ref u16vector-set! u16vector-unfold u16vector-unfold-right u16vector-copy
              u16vector-reverse-copy u16vector-append u16vector-concatenate u16vector-append-subvectors
              u16vector-empty? u16vector= u16vector-take u16vector-take-right u16vector-drop
              u16vector-drop-right u16vector-segment u16vector-fold u16vector-fold-right u16vector-map
              u16vector-map! u16vector-for-each u16vector-count u16vector-cumulate u16vector-take-while
              u16vector-take-while-right u16vector-drop-while u16vector-drop-while-right u16vector-index
              u16vector-index-right u16vector-skip u16vector-skip-right u16vector-any u16vector-every
              u16vector-partition u16vector-filter u16vector-remove u16vector-swap! u16vector-fill!
              u16vector-reverse! u16vector-copy! u16vector-reverse-copy! u16vector-unfold!
              u16vector-unfold-right! reverse-u16vector->list reverse-list->u16vector u16vector->vector
              vector->u16vector make-u16vector-generator u16vector-comparator write-u16vector)

(check-family "s16" make-s16vector s16vector s16vector->list list->s16vector s16? s16vector? s16vector-length
              s16vector-ref s16vector-set! s16vector-unfold s16vector-unfold-right s16vector-copy
              s16vector-reverse-copy s16vector-append s16vector-concatenate s16vector-append-subvectors
              s16vector-empty? s16vector= s16vector-take s16vector-take-right s16vector-drop
              s16vector-drop-right s16vector-segment s16vector-fold s16vector-fold-right s16vector-map
              s16vector-map! s16vector-for-each s16vector-count s16vector-cumulate s16vector-take-while
              s16vector-take-while-right s16vector-drop-while s16vector-drop-while-right s16vector-index
              s16vector-index-right s16vector-skip s16vector-skip-right s16vector-any s16vector-every
              s16vector-partition s16vector-filter s16vector-remove s16vector-swap! s16vector-fill!
              s16vector-reverse! s16vector-copy! s16vector-reverse-copy! s16vector-unfold!
              s16vector-unfold-right! reverse-s16vector->list reverse-list->s16vector s16vector->vector
              vector->s16vector make-s16vector-generator s16vector-comparator write-s16vector)

(check-family "u32" make-u32vector u32vector u32vector->list list->u32vector u32? u32vector? u32vector-length
              u32vector-ref u32vector-set! u32vector-unfold u32vector-unfold-right u32vector-copy
              u32vector-reverse-copy u32vector-append u32vector-concatenate u32vector-append-subvectors
              u32vector-empty? u32vector= u32vector-take u32vector-take-right u32vector-drop
              u32vector-drop-right u32vector-segment u32vector-fold u32vector-fold-right u32vector-map
              u32vector-map! u32vector-for-each u32vector-count u32vector-cumulate u32vector-take-while
              u32vector-take-while-right u32vector-drop-while u32vector-drop-while-right u32vector-index
              u32vector-index-right u32vector-skip u32vector-skip-right u32vector-any u32vector-every
              u32vector-partition u32vector-filter u32vector-remove u32vector-swap! u32vector-fill!
              u32vector-reverse! u32vector-copy! u32vector-reverse-copy! u32vector-unfold!
              u32vector-unfold-right! reverse-u32vector->list reverse-list->u32vector u32vector->vector
              vector->u32vector make-u32vector-generator u32vector-comparator write-u32vector)

(check-family "s32" make-s32vector s32vector s32vector->list list->s32vector s32? s32vector? s32vector-length
              s32vector-ref s32vector-set! s32vector-unfold s32vector-unfold-right s32vector-copy
              s32vector-reverse-copy s32vector-append s32vector-concatenate s32vector-append-subvectors
              s32vector-empty? s32vector= s32vector-take s32vector-take-right s32vector-drop
              s32vector-drop-right s32vector-segment s32vector-fold s32vector-fold-right s32vector-map
              s32vector-map! s32vector-for-each s32vector-count s32vector-cumulate s32vector-take-while
              s32vector-take-while-right s32vector-drop-while s32vector-drop-while-right s32vector-index
              s32vector-index-right s32vector-skip s32vector-skip-right s32vector-any s32vector-every
              s32vector-partition s32vector-filter s32vector-remove s32vector-swap! s32vector-fill!
              s32vector-reverse! s32vector-copy! s32vector-reverse-copy! s32vector-unfold!
              s32vector-unfold-right! reverse-s32vector->list reverse-list->s32vector s32vector->vector
              vector->s32vector make-s32vector-generator s32vector-comparator write-s32vector)

(check-family "u64" make-u64vector u64vector u64vector->list list->u64vector u64? u64vector? u64vector-length
              u64vector-ref u64vector-set! u64vector-unfold u64vector-unfold-right u64vector-copy
              u64vector-reverse-copy u64vector-append u64vector-concatenate u64vector-append-subvectors
              u64vector-empty? u64vector= u64vector-take u64vector-take-right u64vector-drop
              u64vector-drop-right u64vector-segment u64vector-fold u64vector-fold-right u64vector-map
              u64vector-map! u64vector-for-each u64vector-count u64vector-cumulate u64vector-take-while
              u64vector-take-while-right u64vector-drop-while u64vector-drop-while-right u64vector-index
              u64vector-index-right u64vector-skip u64vector-skip-right u64vector-any u64vector-every
              u64vector-partition u64vector-filter u64vector-remove u64vector-swap! u64vector-fill!
              u64vector-reverse! u64vector-copy! u64vector-reverse-copy! u64vector-unfold!
              u64vector-unfold-right! reverse-u64vector->list reverse-list->u64vector u64vector->vector
              vector->u64vector make-u64vector-generator u64vector-comparator write-u64vector)

(check-family "s64" make-s64vector s64vector s64vector->list list->s64vector s64? s64vector? s64vector-length
              s64vector-ref s64vector-set! s64vector-unfold s64vector-unfold-right s64vector-copy
              s64vector-reverse-copy s64vector-append s64vector-concatenate s64vector-append-subvectors
              s64vector-empty? s64vector= s64vector-take s64vector-take-right s64vector-drop
              s64vector-drop-right s64vector-segment s64vector-fold s64vector-fold-right s64vector-map
              s64vector-map! s64vector-for-each s64vector-count s64vector-cumulate s64vector-take-while
              s64vector-take-while-right s64vector-drop-while s64vector-drop-while-right s64vector-index
              s64vector-index-right s64vector-skip s64vector-skip-right s64vector-any s64vector-every
              s64vector-partition s64vector-filter s64vector-remove s64vector-swap! s64vector-fill!
              s64vector-reverse! s64vector-copy! s64vector-reverse-copy! s64vector-unfold!
              s64vector-unfold-right! reverse-s64vector->list reverse-list->s64vector s64vector->vector
              vector->s64vector make-s64vector-generator s64vector-comparator write-s64vector)

(check-family "f32" make-f32vector f32vector f32vector->list list->f32vector f32? f32vector? f32vector-length
              f32vector-ref f32vector-set! f32vector-unfold f32vector-unfold-right f32vector-copy
              f32vector-reverse-copy f32vector-append f32vector-concatenate f32vector-append-subvectors
              f32vector-empty? f32vector= f32vector-take f32vector-take-right f32vector-drop
              f32vector-drop-right f32vector-segment f32vector-fold f32vector-fold-right f32vector-map
              f32vector-map! f32vector-for-each f32vector-count f32vector-cumulate f32vector-take-while
              f32vector-take-while-right f32vector-drop-while f32vector-drop-while-right f32vector-index
              f32vector-index-right f32vector-skip f32vector-skip-right f32vector-any f32vector-every
              f32vector-partition f32vector-filter f32vector-remove f32vector-swap! f32vector-fill!
              f32vector-reverse! f32vector-copy! f32vector-reverse-copy! f32vector-unfold!
              f32vector-unfold-right! reverse-f32vector->list reverse-list->f32vector f32vector->vector
              vector->f32vector make-f32vector-generator f32vector-comparator write-f32vector)

(check-family "f64" make-f64vector f64vector f64vector->list list->f64vector f64? f64vector? f64vector-length
              f64vector-ref f64vector-set! f64vector-unfold f64vector-unfold-right f64vector-copy
              f64vector-reverse-copy f64vector-append f64vector-concatenate f64vector-append-subvectors
              f64vector-empty? f64vector= f64vector-take f64vector-take-right f64vector-drop
              f64vector-drop-right f64vector-segment f64vector-fold f64vector-fold-right f64vector-map
              f64vector-map! f64vector-for-each f64vector-count f64vector-cumulate f64vector-take-while
              f64vector-take-while-right f64vector-drop-while f64vector-drop-while-right f64vector-index
              f64vector-index-right f64vector-skip f64vector-skip-right f64vector-any f64vector-every
              f64vector-partition f64vector-filter f64vector-remove f64vector-swap! f64vector-fill!
              f64vector-reverse! f64vector-copy! f64vector-reverse-copy! f64vector-unfold!
              f64vector-unfold-right! reverse-f64vector->list reverse-list->f64vector f64vector->vector
              vector->f64vector make-f64vector-generator f64vector-comparator write-f64vector)

(check-family "c64" make-c64vector c64vector c64vector->list list->c64vector c64? c64vector? c64vector-length
              c64vector-ref c64vector-set! c64vector-unfold c64vector-unfold-right c64vector-copy
              c64vector-reverse-copy c64vector-append c64vector-concatenate c64vector-append-subvectors
              c64vector-empty? c64vector= c64vector-take c64vector-take-right c64vector-drop
              c64vector-drop-right c64vector-segment c64vector-fold c64vector-fold-right c64vector-map
              c64vector-map! c64vector-for-each c64vector-count c64vector-cumulate c64vector-take-while
              c64vector-take-while-right c64vector-drop-while c64vector-drop-while-right c64vector-index
              c64vector-index-right c64vector-skip c64vector-skip-right c64vector-any c64vector-every
              c64vector-partition c64vector-filter c64vector-remove c64vector-swap! c64vector-fill!
              c64vector-reverse! c64vector-copy! c64vector-reverse-copy! c64vector-unfold!
              c64vector-unfold-right! reverse-c64vector->list reverse-list->c64vector c64vector->vector
              vector->c64vector make-c64vector-generator c64vector-comparator write-c64vector)

(check-family "c128" make-c128vector c128vector c128vector->list list->c128vector c128? c128vector?
              c128vector-length c128vector-ref c128vector-set! c128vector-unfold c128vector-unfold-right
              c128vector-copy c128vector-reverse-copy c128vector-append c128vector-concatenate
              c128vector-append-subvectors c128vector-empty? c128vector= c128vector-take c128vector-take-right
              c128vector-drop c128vector-drop-right c128vector-segment c128vector-fold c128vector-fold-right
              c128vector-map c128vector-map! c128vector-for-each c128vector-count c128vector-cumulate
              c128vector-take-while c128vector-take-while-right c128vector-drop-while
              c128vector-drop-while-right c128vector-index c128vector-index-right c128vector-skip
              c128vector-skip-right c128vector-any c128vector-every c128vector-partition c128vector-filter
              c128vector-remove c128vector-swap! c128vector-fill! c128vector-reverse! c128vector-copy!
              c128vector-reverse-copy! c128vector-unfold! c128vector-unfold-right! reverse-c128vector->list
              reverse-list->c128vector c128vector->vector vector->c128vector make-c128vector-generator
              c128vector-comparator write-c128vector)

(checks-passed) ;> ok
