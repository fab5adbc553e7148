;;; Texts to and from UTF-8 and UTF-16.

(define-library (schemec texts encodings)
  (export textual->utf8 textual->utf16 textual->utf16be textual->utf16le
          utf8->text utf16->text utf16be->text utf16le->text)
  (import (schemec syntax) (schemec arguments) (schemec texts)
          (only (schemec bytevectors) string->utf8 utf8->string)
          (only (schemec strings characters) string-fold))
  (begin
    (define (textual->utf8 textual . range) (%apply string->utf8 (string-of textual) range))
    (define (utf8->text bytes . range) (as-text (%apply utf8->string bytes range)))

    ;; A byte order is the offset, within a code unit, of its more significant byte.
    (define big-endian 0)
    (define little-endian 1)

    (define byte-order-mark #xFEFF)

    (define (unit-at bytes index order)
      (%fx+ (%fx* (%bytevector-ref bytes (%fx+ index order)) 256)
            (%bytevector-ref bytes (%fx+ index (%fx- 1 order)))))

    ;; Gives the index after the unit.
    (define (put-unit! bytes index order unit)
      (%bytevector-set! bytes (%fx+ index order) (%fx-shift-right unit 8))
      (%bytevector-set! bytes (%fx+ index (%fx- 1 order)) (%fx-and unit 255))
      (%fx+ index 2))

    (define-ranged (encode order marked? string) (start end (%string-length string))
      (define (add-size char size) (%fx+ size (if (%fx< (%char->fixnum char) #x10000) 2 4)))
      (let ((bytes (%make-bytevector (string-fold add-size (if marked? 2 0) string start end) 0)))
        (define (put-char! char index)
          (let* ((code (%char->fixnum char)) (excess (%fx- code #x10000)))
            (if (%fx< excess 0)
                (put-unit! bytes index order code)
                (let ((next (put-unit! bytes index order (%fx+ #xD800 (%fx-shift-right excess 10)))))
                  (put-unit! bytes next order (%fx+ #xDC00 (%fx-and excess #x3FF)))))))
        (string-fold put-char! (if marked? (put-unit! bytes 0 order byte-order-mark) 0)
                     string start end)
        bytes))

    (define (textual->utf16 textual . range)
      (%apply encode big-endian #t (string-of textual) range))

    (define (textual->utf16be textual . range)
      (%apply encode big-endian #f (string-of textual) range))

    (define (textual->utf16le textual . range)
      (%apply encode little-endian #f (string-of textual) range))

    (define-ranged (decode order bytes) (start end (%bytevector-length bytes))
      (define (surrogate-at first index)
        (and (%fx< index end)
             (let ((bits (%fx- (unit-at bytes index order) first)))
               (and (%fx-below? bits #x400) bits))))
      (unless (%eq? (%fx-and (%fx- end start) 1) 0)
        (%fail "an even number of bytes" (%fx- end start)))
      (let ((string (%make-string (%fx-shift-right (%fx- end start) 1) #\space)))
        (let loop ((index start) (count 0))
          (define (go-on code size)
            (%string-set! string count (%fixnum->char code))
            (loop (%fx+ index size) (%fx+ count 1)))
          (if (%fx< index end)
              (let ((unit (unit-at bytes index order)))
                (if (%fx-below? (%fx- unit #xD800) #x800)
                    (let ((high (surrogate-at #xD800 index))
                          (low (surrogate-at #xDC00 (%fx+ index 2))))
                      (unless (and high low)
                        (%fail "UTF-16, which has no lone surrogate as at index ~a" bytes index))
                      (go-on (%fx+ #x10000 (%fx+ (%fx* high #x400) low)) 4))
                    (go-on unit 2)))
              (as-text (%substring string 0 count))))))

    (define (utf16be->text bytes . range) (%apply decode big-endian bytes range))
    (define (utf16le->text bytes . range) (%apply decode little-endian bytes range))

    (define-ranged (utf16->text bytes) (start end (%bytevector-length bytes))
      (define (marked? order)
        (and (%fx<= (%fx+ start 2) end) (%eq? (unit-at bytes start order) byte-order-mark)))
      (cond ((marked? big-endian) (decode big-endian bytes (%fx+ start 2) end))
            ((marked? little-endian) (decode little-endian bytes (%fx+ start 2) end))
            (else (decode big-endian bytes start end))))))
