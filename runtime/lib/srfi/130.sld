;;; The string library with cursors. A cursor is an index.

(define-library (srfi 130)
  (export string-cursor? string-cursor-start string-cursor-end string-cursor-next string-cursor-prev
          string-cursor-forward string-cursor-back
          string-cursor=? string-cursor<? string-cursor>? string-cursor<=? string-cursor>=?
          string-cursor-diff string-cursor->index (rename checked-cursor string-index->cursor)
          string-null? string-every string-any string-tabulate string-unfold string-unfold-right
          (rename string->list string->list/cursors) (rename string->vector string->vector/cursors)
          reverse-list->string string-join (rename string-ref string-ref/cursor)
          (rename substring substring/cursors) (rename string-copy string-copy/cursors)
          string-take string-drop string-take-right string-drop-right string-pad string-pad-right
          string-trim string-trim-right string-trim-both
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-index string-index-right string-skip string-skip-right
          string-contains string-contains-right
          string-reverse string-concatenate string-concatenate-reverse string-fold string-fold-right
          (rename string-for-each-index string-for-each-cursor)
          string-replicate string-count string-replace string-split string-filter string-remove)
  (import (schemec syntax) (schemec arguments) (schemec strings)
          (only (schemec vectors) string->vector)
          (except (schemec strings characters)
                  string-index string-index-right string-skip string-skip-right)
          (schemec strings substrings) (schemec strings parts) (schemec strings building))
  (begin
    (define (string-cursor? object) (and (%fixnum? object) (%fx<= 0 object)))

    (define (string-cursor-start string)
      (%check (%string? string) "a string")
      0)

    (define (string-cursor-end string) (%string-length string))

    (define (checked-cursor string cursor)
      (let ((end (%string-length string)))
        (unless (%fx-below? cursor (%fx+ end 1)) (%fail "a cursor from 0 to ~a" cursor end))
        cursor))

    ;; The #f of a failed `string-contains` passes through, as programs expect where cursors are
    ;; indexes.
    (define (string-cursor->index string cursor)
      (and cursor (checked-cursor string cursor)))

    (define (string-cursor-next string cursor)
      (let ((end (%string-length string)))
        (unless (%fx-below? cursor end) (%fail "a cursor before the end, ~a" cursor end))
        (%fx+ cursor 1)))

    (define (string-cursor-prev string cursor)
      (unless (%fx< 0 (checked-cursor string cursor)) (%fail "a cursor after the start" cursor))
      (%fx- cursor 1))

    (define (check-steps count most)
      (unless (%fx-below? count (%fx+ most 1)) (%fail "a count from 0 to ~a" count most)))

    (define (string-cursor-forward string cursor count)
      (check-steps count (%fx- (%string-length string) (checked-cursor string cursor)))
      (%fx+ cursor count))

    (define (string-cursor-back string cursor count)
      (check-steps count (checked-cursor string cursor))
      (%fx- cursor count))

    (define-comparison (string-cursor=? a b) (and (%fx<= a b) (%fx<= b a)))
    (define-comparison (string-cursor<? a b) (%fx< a b))
    (define-comparison (string-cursor>? a b) (%fx< b a))
    (define-comparison (string-cursor<=? a b) (%fx<= a b))
    (define-comparison (string-cursor>=? a b) (%fx<= b a))

    (define (string-cursor-diff string start end)
      (%fx- (checked-cursor string end) (checked-cursor string start)))

    (define-ranged (string-index string criterion) (start end (%string-length string))
      (scan-forward string criterion #t start end))

    (define-ranged (string-skip string criterion) (start end (%string-length string))
      (scan-forward string criterion #f start end))

    (define-ranged (string-index-right string criterion) (start end (%string-length string))
      (scan-backward string criterion #t start end))

    (define-ranged (string-skip-right string criterion) (start end (%string-length string))
      (scan-backward string criterion #f start end))))
