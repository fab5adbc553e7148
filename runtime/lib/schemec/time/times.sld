;;; The time objects of SRFI 19, and the conversions among their systems. Monotonic time has the
;;; scale of TAI.

(define-library (schemec time times)
  (export time-duration time-monotonic time-process time-tai time-thread time-utc
          current-time time-resolution make-time time? time-type time-nanosecond time-second
          set-time-type! set-time-nanosecond! set-time-second! copy-time
          time<=? time<? time=? time>=? time>?
          time-difference add-duration subtract-duration
          time-monotonic->time-tai time-monotonic->time-utc time-tai->time-monotonic
          time-tai->time-utc time-utc->time-monotonic time-utc->time-tai
          billion nanoseconds-of nanoseconds->time leap-second?)
  (import (schemec syntax) (schemec numbers) (schemec time clocks))
  (begin
    (define time-duration 'time-duration)
    (define time-monotonic 'time-monotonic)
    (define time-process 'time-process)
    (define time-tai 'time-tai)
    (define time-thread 'time-thread)
    (define time-utc 'time-utc)

    (define billion 1000000000)

    (define-record-type time
      (new-time type nanosecond second)
      time?
      (type time-type set-type!)
      (nanosecond time-nanosecond set-nanosecond!)
      (second time-second set-second!))

    (define (checked-type type)
      (case type
        ((time-duration time-monotonic time-process time-tai time-thread time-utc) type)
        (else (%fail "a type of time" type))))

    (define (checked-integer n) (if (%exact-integer? n) n (%fail "an exact integer" n)))

    (define (make-time type nanosecond second)
      (new-time (checked-type type) (checked-integer nanosecond) (checked-integer second)))

    (define (set-time-type! time type) (set-type! time (checked-type type)))
    (define (set-time-nanosecond! time n) (set-nanosecond! time (checked-integer n)))
    (define (set-time-second! time n) (set-second! time (checked-integer n)))
    (define (copy-time time) (new-time (time-type time) (time-nanosecond time) (time-second time)))

    (define (nanoseconds-of time type)
      (if (%eq? (time-type time) type)
          (+ (* (time-second time) billion) (time-nanosecond time))
          (%fail "a time of the type ~a" time type)))

    ;; Both parts of a duration have its sign. A point in time lies at or after its second.
    (define (nanoseconds->time type total)
      (let ((fraction (if (%eq? type 'time-duration) (remainder total billion) (modulo total billion))))
        (new-time type fraction (quotient (- total fraction) billion))))

    (define (difference a b) (- (nanoseconds-of a (time-type a)) (nanoseconds-of b (time-type a))))

    (define (time<=? a b) (<= (difference a b) 0))
    (define (time<? a b) (< (difference a b) 0))
    (define (time=? a b) (= (difference a b) 0))
    (define (time>=? a b) (>= (difference a b) 0))
    (define (time>? a b) (> (difference a b) 0))

    (define (time-difference a b) (nanoseconds->time 'time-duration (difference a b)))

    (define (shifted time nanoseconds)
      (nanoseconds->time (time-type time) (+ (nanoseconds-of time (time-type time)) nanoseconds)))

    (define (add-duration time duration) (shifted time (nanoseconds-of duration 'time-duration)))

    (define (subtract-duration time duration)
      (shifted time (- (nanoseconds-of duration 'time-duration))))

    ;; The days since 1970, latest first, at whose start TAI gained a second on UTC. At the last,
    ;; in 1972, it was set ten seconds ahead.
    (define leap-days
      '(17167 16617 15522 14245 13149 10592 10043 9496 8947 8582 8217 7670 7305 6574 5660 4929 4564
        4199 3652 3287 2922 2557 2191 1826 1461 1096 912 730))
    (define latest-lead 37)

    ;; How many seconds TAI leads UTC by, at a second that is counted in TAI or else in UTC.
    (define (tai-lead second tai?)
      (let search ((days leap-days) (lead latest-lead))
        (cond ((%null? days) 0)
              ((>= second (+ (* (%car days) 86400) (if tai? lead 0))) lead)
              (else (search (%cdr days) (%fx- lead 1))))))

    (define (leap-second? tai-second)
      (%eq? (%fx- (tai-lead (+ tai-second 1) #t) (tai-lead tai-second #t)) 1))

    (define (convert time from to)
      (let* ((total (nanoseconds-of time from))
             (second (floor-quotient total billion))
             (shift (cond ((%eq? from 'time-utc) (tai-lead second #f))
                          ((%eq? to 'time-utc) (- (tai-lead second #t)))
                          (else 0))))
        (nanoseconds->time to (+ total (* shift billion)))))

    (define (time-monotonic->time-tai time) (convert time 'time-monotonic 'time-tai))
    (define (time-monotonic->time-utc time) (convert time 'time-monotonic 'time-utc))
    (define (time-tai->time-monotonic time) (convert time 'time-tai 'time-monotonic))
    (define (time-tai->time-utc time) (convert time 'time-tai 'time-utc))
    (define (time-utc->time-monotonic time) (convert time 'time-utc 'time-monotonic))
    (define (time-utc->time-tai time) (convert time 'time-utc 'time-tai))

    (define (microseconds->time type count) (nanoseconds->time type (* count 1000)))

    (define (utc-now) (microseconds->time 'time-utc (%flonum->fixnum (%fl* (%current-second) 1e6))))

    ;; The monotonic clock is set from the calendar once, and then cannot go back when that does.
    (define monotonic-origin #f)

    (define (monotonic-now)
      (let ((elapsed (* (%elapsed-microseconds) 1000)))
        (unless monotonic-origin
          (set! monotonic-origin (shifted (time-utc->time-monotonic (utc-now)) (- elapsed))))
        (shifted monotonic-origin elapsed)))

    (define (clock-type type)
      (if (%eq? (checked-type type) 'time-duration) (%fail "the type of a clock" type) type))

    (define current-time
      (case-lambda
        (() (utc-now))
        ((type)
         (case (clock-type type)
           ((time-utc) (utc-now))
           ((time-tai) (time-utc->time-tai (utc-now)))
           ((time-monotonic) (monotonic-now))
           (else (microseconds->time type (cpu-microseconds)))))))

    (define time-resolution
      (case-lambda
        (() (time-resolution 'time-utc))
        ((type)
         (case (clock-type type)
           ((time-process time-thread) (* cpu-resolution-microseconds 1000))
           (else 1000)))))))
