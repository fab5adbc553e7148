;;; The proleptic Gregorian calendar. A day number counts from 1 January 1970.

(define-library (schemec time calendar)
  (export seconds-per-day leap-year? days-in-month day-number day-number->date week-day-of)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define seconds-per-day 86400)

    (define (leap-year? year)
      (and (zero? (modulo year 4)) (or (positive? (modulo year 100)) (zero? (modulo year 400)))))

    (define (days-in-month year month)
      (case month
        ((2) (if (leap-year? year) 29 28))
        ((4 6 9 11) 30)
        (else 31)))

    (define (first-day-of year)
      (let ((past (- year 1)))
        (+ (* 365 past) (floor-quotient past 4) (- (floor-quotient past 100))
           (floor-quotient past 400) -719162)))

    (define (day-number year month day)
      (do ((earlier 1 (%fx+ earlier 1))
           (total (+ (first-day-of year) day -1) (+ total (days-in-month year earlier))))
          ((%fx<= month earlier) total)))

    ;; Gives the year, month and day. The mean length of a year finds it to within one.
    (define (day-number->date number)
      (let find-year ((year (+ 1971 (floor-quotient (* number 400) 146097))))
        (if (< number (first-day-of year))
            (find-year (- year 1))
            (let find-month ((month 1) (day (+ (- number (first-day-of year)) 1)))
              (if (<= day (days-in-month year month))
                  (%values year month day)
                  (find-month (%fx+ month 1) (- day (days-in-month year month))))))))

    ;; Sunday is 0.
    (define (week-day-of number) (modulo (+ number 4) 7))))
