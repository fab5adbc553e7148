;; SRFI 19, in a zone whose summer time spans the new year.
;; only: -O0, -O2
;; env: TZ=<+1030>-10:30SUMMER-11,M10.1.0,M4.5.0/3
;> ok
(import (scheme base) (srfi 19) (test check))

(define (parts time) (list (time-type time) (time-second time) (time-nanosecond time)))
(define (utc second) (make-time time-utc 0 second))
(define (span nanosecond second) (make-time time-duration nanosecond second))
(define (iso date) (date->string date "~4"))
(define (each procedures x) (map (lambda (f) (f x)) procedures))

(check (map (lambda (type) (time-type (current-time type)))
            (list time-utc time-tai time-monotonic time-process time-thread))
       => '(time-utc time-tai time-monotonic time-process time-thread))
(check (list (time-resolution) (time? (current-time)) (date? (current-date)) (time? 1) (date? 1)
             (< 2460000 (current-julian-day)) (< 60000 (current-modified-julian-day) 2400000))
       => '(1000 #t #t #f #f #t #t))
(check (let* ((time (utc 1)) (copy (copy-time time)))
         (set-time-type! time time-tai)
         (set-time-second! time 2)
         (set-time-nanosecond! time 3)
         (map parts (list time copy)))
       => '((time-tai 2 3) (time-utc 1 0)))
(check (map (lambda (f) (f (utc 1) (utc 2))) (list time<? time<=? time=? time>=? time>?))
       => '(#t #t #f #f #f))
(check (map (lambda (f) (parts (f (utc 0) (span 1 1))))
            (list add-duration add-duration! subtract-duration subtract-duration!))
       => '((time-utc 1 1) (time-utc 1 1) (time-utc -2 999999999) (time-utc -2 999999999)))
(check (map parts (list (time-difference (utc 1) (make-time time-utc 5 3)) (time-difference! (utc 3) (utc 1))))
       => '((time-duration -2 -5) (time-duration 2 0)))
(check-error (time<? (utc 1) (span 0 1)) "a time of the type time-utc")
(check-error (make-date 0 0 0 0 29 2 1900 0) "a day from 0 to 28")

;; One instant, the start of 2017, in every form.
(define start (make-date 0 0 0 0 1 1 2017 0))
(define in-utc (utc 1483228800))
(define in-tai (make-time time-tai 0 1483228837))
(define in-monotonic (make-time time-monotonic 0 1483228837))
(define sources (list start in-utc in-tai in-monotonic 4915509/2 57754))

(define (check-conversions result expected . conversions)
  (for-each (lambda (source procedures)
              (for-each (lambda (f) (check (result (f source)) => (result expected))) procedures))
            sources conversions))

(check-conversions parts in-utc (list date->time-utc) '() (list time-tai->time-utc time-tai->time-utc!)
                   (list time-monotonic->time-utc time-monotonic->time-utc!)
                   (list julian-day->time-utc) (list modified-julian-day->time-utc))
(check-conversions parts in-tai (list date->time-tai) (list time-utc->time-tai time-utc->time-tai!) '()
                   (list time-monotonic->time-tai time-monotonic->time-tai!)
                   (list julian-day->time-tai) (list modified-julian-day->time-tai))
(check-conversions parts in-monotonic (list date->time-monotonic)
                   (list time-utc->time-monotonic time-utc->time-monotonic!)
                   (list time-tai->time-monotonic time-tai->time-monotonic!) '()
                   (list julian-day->time-monotonic) (list modified-julian-day->time-monotonic))
(check-conversions values 4915509/2 (list date->julian-day) (list time-utc->julian-day)
                   (list time-tai->julian-day) (list time-monotonic->julian-day))
(check-conversions values 57754 (list date->modified-julian-day) (list time-utc->modified-julian-day)
                   (list time-tai->modified-julian-day) (list time-monotonic->modified-julian-day))
(check-conversions iso (make-date 0 0 0 11 1 1 2017 39600) '() (list time-utc->date) (list time-tai->date)
                   (list time-monotonic->date) (list julian-day->date) (list modified-julian-day->date))

(define leap (time-tai->date (make-time time-tai 0 1483228836) 0))
(check (list (iso leap) (time-second (date->time-tai leap))) => '("2016-12-31T23:59:60Z" 1483228836))
(check (iso (julian-day->date 0 0)) => "-4713-11-24T12:00:00Z")

(define date (make-date 50000000 7 8 0 29 2 2024 -12600))
(check (each (list date-nanosecond date-second date-minute date-hour date-day date-month date-year
                   date-zone-offset date-year-day date-week-day (lambda (d) (date-week-number d 4)))
             date)
       => '(50000000 7 8 0 29 2 2024 -12600 60 4 9))
(check (date->string date) => "Thu Feb 29 00:08:07-0330 2024")
(check (date->string date "~A ~B ~D ~f ~j ~k|~l ~N ~r ~s ~U ~V ~w ~W ~~ ~Z")
       => "Thursday February 02/29/24 7.05 060  0|12 050000000 12:08:07 AM 1709177887 08 09 4 09 ~ -0330")
(check (date->string (make-date 0 0 0 0 3 1 2021 0) "~e ~U ~V ~W") => " 3 01 53 00")

(check (iso (string->date "(thu, 29 FEB 2024 0:08:07 -03:30" "~a, ~d ~b ~Y ~T ~z")) => (iso date))
(check (iso (string->date "20240701" "~Y~m~d")) => "2024-07-01T00:00:00+1030")
(check-error (string->date "2024/07" "~Y-~m") "a text that matches the template")

;; The clocks go back on the last Sunday of April, and forward on the first of October.
(check (map (lambda (second) (date->string (time-utc->date (utc second)) "~5 ~Z"))
            '(1714233599 1714233600 1728142199 1728142200))
       => '("2024-04-28T02:59:59 SUMMER" "2024-04-28T02:30:00 +1030"
            "2024-10-06T01:59:59 +1030" "2024-10-06T02:30:00 SUMMER"))
(checks-passed)
