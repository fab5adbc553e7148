;; SRFI 19 reads the local zone from a file, whose rule covers the time after its last change.
;; only: -O0, -O2
;; env: TZ=:zone
;; env: TZDIR=.
(import (scheme base) (scheme file) (scheme write) (srfi 19))

(define (integer size n)
  (do ((bytes (make-bytevector size))
       (index (- size 1) (- index 1))
       (n n (floor-quotient n 256)))
      ((< index 0) bytes)
    (bytevector-u8-set! bytes index (modulo n 256))))

(define (header changes types name-bytes)
  (bytevector-append (string->utf8 "TZif2") (make-bytevector 27 0)
                     (integer 4 changes) (integer 4 types) (integer 4 name-bytes)))

(call-with-port (open-binary-output-file "zone")
  (lambda (port)
    (for-each (lambda (bytes) (write-bytevector bytes port))
              (list (header 0 1 1) (make-bytevector 7 0)
                    (header 2 2 8) (integer 8 -5000000000) (integer 8 100) #u8(1 0)
                    (integer 4 -3600) #u8(0 0) (integer 4 1800) #u8(0 4)
                    (string->utf8 "OLD\x0;MID\x0;\nOLD1NEW,J60,300\n")))))

(for-each (lambda (second)
            (display (date->string (time-utc->date (make-time time-utc 0 second)) "~4 ~Z~n")))
          '(-5000000001 -5000000000 99 100 15000000))
;> 1811-07-23T14:06:39-0100 OLD
;> 1811-07-23T15:36:40+0030 MID
;> 1970-01-01T00:31:39+0030 MID
;> 1969-12-31T23:01:40-0100 OLD
;> 1970-06-23T14:40:00Z NEW
