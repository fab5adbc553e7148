;;; The dates of SRFI 19, and the conversions among dates, times and Julian days.

(define-library (schemec time dates)
  (export make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-year-day date-week-day date-week-number
          current-date current-julian-day current-modified-julian-day
          date->julian-day date->modified-julian-day
          date->time-monotonic date->time-tai date->time-utc
          julian-day->date julian-day->time-monotonic julian-day->time-tai julian-day->time-utc
          modified-julian-day->date modified-julian-day->time-monotonic
          modified-julian-day->time-tai modified-julian-day->time-utc
          time-monotonic->date time-monotonic->julian-day time-monotonic->modified-julian-day
          time-tai->date time-tai->julian-day time-tai->modified-julian-day
          time-utc->date time-utc->julian-day time-utc->modified-julian-day
          date-day-number date-utc-second)
  (import (schemec syntax) (schemec numbers)
          (schemec time calendar) (schemec time times) (schemec time zones))
  (begin
    (define-record-type date
      (new-date nanosecond second minute hour day month year zone-offset)
      date?
      (nanosecond date-nanosecond)
      (second date-second)
      (minute date-minute)
      (hour date-hour)
      (day date-day)
      (month date-month)
      (year date-year)
      (zone-offset date-zone-offset))

    (define-syntax check-field
      (syntax-rules ()
        ((_ value least most phrase)
         (unless (and (%fixnum? value) (<= least value most)) (%fail phrase value most)))))

    (define (check-offset offset) (unless (%fixnum? offset) (%fail "an offset in seconds" offset)))

    (define (make-date nanosecond second minute hour day month year zone-offset)
      (check-field nanosecond 0 (- billion 1) "a nanosecond from 0 to ~a")
      (check-field second 0 60 "a second from 0 to ~a")
      (check-field minute 0 59 "a minute from 0 to ~a")
      (check-field hour 0 23 "an hour from 0 to ~a")
      (check-field month 1 12 "a month from 1 to ~a")
      (unless (%exact-integer? year) (%fail "an exact integer as the year" year))
      (check-field day 0 (days-in-month year month) "a day from 0 to ~a")
      (check-offset zone-offset)
      (new-date nanosecond second minute hour day month year zone-offset))

    (define (date-day-number date) (day-number (date-year date) (date-month date) (date-day date)))
    (define (date-year-day date) (- (date-day-number date) (day-number (date-year date) 1 0)))
    (define (date-week-day date) (week-day-of (date-day-number date)))

    ;; The days before the year's first `first-week-day` are in week 0.
    (define (date-week-number date first-week-day)
      (check-field first-week-day 0 6 "a day of the week from 0 to ~a")
      (quotient (- (+ (date-year-day date) 6) (modulo (- (date-week-day date) first-week-day) 7)) 7))

    (define (date-utc-second date)
      (+ (* (date-day-number date) seconds-per-day) (* (date-hour date) 3600)
         (* (date-minute date) 60) (- (date-second date) (date-zone-offset date))))

    (define (date->time-utc date) (make-time time-utc (date-nanosecond date) (date-utc-second date)))

    ;; UTC gives a leap second the number of the second after it.
    (define (date->time-tai date)
      (let ((time (time-utc->time-tai (date->time-utc date))))
        (when (and (= (date-second date) 60) (leap-second? (- (time-second time) 1)))
          (set-time-second! time (- (time-second time) 1)))
        time))

    (define (date->time-monotonic date) (time-tai->time-monotonic (date->time-tai date)))

    ;; The `offset` is #f for the local zone. The `leap` is 1 in a leap second, and otherwise 0.
    (define (utc->date time offset leap)
      (let*-values (((second nanosecond) (floor/ (nanoseconds-of time time-utc) billion))
                    ((offset) (or offset (local-offset second)))
                    ((number seconds) (floor/ (- (+ second offset) leap) seconds-per-day))
                    ((year month day) (day-number->date number)))
        (new-date nanosecond (+ (remainder seconds 60) leap) (remainder (quotient seconds 60) 60)
                  (quotient seconds 3600) day month year offset)))

    (define (tai->date time offset)
      (let ((second (floor-quotient (nanoseconds-of time time-tai) billion)))
        (utc->date (time-tai->time-utc time) offset (if (leap-second? second) 1 0))))

    (define-syntax define-with-offset
      (syntax-rules ()
        ((_ (name argument ...) offset expression)
         (define name
           (case-lambda
             ((argument ...) (let ((offset #f)) expression))
             ((argument ... offset) (check-offset offset) expression))))))

    (define-with-offset (current-date) offset (utc->date (current-time) offset 0))
    (define-with-offset (time-utc->date time) offset (utc->date time offset 0))
    (define-with-offset (time-tai->date time) offset (tai->date time offset))

    (define-with-offset (time-monotonic->date time) offset
      (tai->date (time-monotonic->time-tai time) offset))

    (define-with-offset (julian-day->date day) offset (utc->date (julian-day->time-utc day) offset 0))

    (define-with-offset (modified-julian-day->date day) offset
      (utc->date (modified-julian-day->time-utc day) offset 0))

    (define nanoseconds-per-day 86400000000000)
    (define julian-day-of-epoch 4881175/2)
    (define modified-julian-day-of-epoch 40587)

    (define (utc->day time epoch) (+ epoch (/ (nanoseconds-of time time-utc) nanoseconds-per-day)))

    (define (day->utc day epoch)
      (nanoseconds->time time-utc (round (* (- (exact day) epoch) nanoseconds-per-day))))

    (define (time-utc->julian-day time) (utc->day time julian-day-of-epoch))
    (define (time-utc->modified-julian-day time) (utc->day time modified-julian-day-of-epoch))
    (define (julian-day->time-utc day) (day->utc day julian-day-of-epoch))
    (define (modified-julian-day->time-utc day) (day->utc day modified-julian-day-of-epoch))

    (define (current-julian-day) (time-utc->julian-day (current-time)))
    (define (current-modified-julian-day) (time-utc->modified-julian-day (current-time)))

    (define-syntax define-through-utc
      (syntax-rules ()
        ((_ (name to-utc from-utc) ...) (begin (define (name x) (from-utc (to-utc x))) ...))))

    (define-through-utc
      (date->julian-day date->time-utc time-utc->julian-day)
      (date->modified-julian-day date->time-utc time-utc->modified-julian-day)
      (time-tai->julian-day time-tai->time-utc time-utc->julian-day)
      (time-tai->modified-julian-day time-tai->time-utc time-utc->modified-julian-day)
      (time-monotonic->julian-day time-monotonic->time-utc time-utc->julian-day)
      (time-monotonic->modified-julian-day time-monotonic->time-utc time-utc->modified-julian-day)
      (julian-day->time-tai julian-day->time-utc time-utc->time-tai)
      (julian-day->time-monotonic julian-day->time-utc time-utc->time-monotonic)
      (modified-julian-day->time-tai modified-julian-day->time-utc time-utc->time-tai)
      (modified-julian-day->time-monotonic modified-julian-day->time-utc time-utc->time-monotonic))))
