;;; The local time zone, from TZ or /etc/localtime. Zone files are in the format of RFC 8536.

(define-library (schemec time zones)
  (export local-offset local-abbreviation)
  (import (schemec syntax) (schemec bytevectors) (schemec errors) (schemec files) (schemec input)
          (schemec numbers) (schemec ports) (schemec strings) (schemec time zone-rules))
  (begin
    (define header-size 44)
    (define largest-file 1000000)

    (define (signed-at bytes start size)
      (do ((index 1 (+ index 1))
           (n (- (%fx-xor (bytevector-u8-ref bytes start) 128) 128)
              (+ (* n 256) (bytevector-u8-ref bytes (+ start index)))))
          ((= index size) n)))

    (define (text-until bytes start terminator)
      (do ((end start (+ end 1)))
          ((= (bytevector-u8-ref bytes end) terminator) (utf8->string bytes start end))))

    ;; The zone of the block whose header is at `start`, and whose times have `size` bytes. From
    ;; version 2, a file has a second block with wider times, and then a rule for later years.
    (define (block-zone bytes start size)
      (define (header-count index) (signed-at bytes (+ start 20 (* 4 index)) 4))
      (let* ((changes (header-count 3))
             (times (+ start header-size))
             (type-indexes (+ times (* changes size)))
             (types (+ type-indexes changes))
             (names (+ types (* (header-count 4) 6)))
             (end (+ names (header-count 5) (* (header-count 2) (+ size 4))
                     (header-count 1) (header-count 0))))
        (define (type-at index)
          (let ((type (+ types (* index 6))))
            (%cons (signed-at bytes type 4)
                   (text-until bytes (+ names (bytevector-u8-ref bytes (+ type 5))) 0))))
        (if (and (= size 4) (positive? (bytevector-u8-ref bytes 4)))
            (block-zone bytes end 8)
            (do ((index 0 (+ index 1))
                 (latest-first '() (%cons (%cons (signed-at bytes (+ times (* index size)) size)
                                                 (type-at (bytevector-u8-ref bytes (+ type-indexes index))))
                                          latest-first)))
                ((>= index changes)
                 (listed-zone latest-first (type-at 0)
                              (and (= size 8) (parse-zone-rule (text-until bytes (+ end 1) 10)))))))))

    (define (listed-zone latest-first earliest rule)
      (lambda (second)
        (if (and rule (or (%null? latest-first) (<= (%car (%car latest-first)) second)))
            (rule second)
            (let search ((changes latest-first))
              (cond ((%null? changes) earliest)
                    ((<= (%car (%car changes)) second) (%cdr (%car changes)))
                    (else (search (%cdr changes))))))))

    ;; Gives #f if the file is missing, or is no zone file.
    (define (file-zone path)
      (guard (failure ((error-object? failure) #f))
        (let ((bytes (call-with-port (open-binary-input-file path)
                       (lambda (port) (read-bytevector largest-file port)))))
          (and (%equal? (utf8->string bytes 0 4) "TZif") (block-zone bytes 0 4)))))

    (define (named-zone name)
      (cond ((%equal? name "") #f)
            ((%eq? (string-ref name 0) #\:) (named-zone (string-copy name 1)))
            ((%eq? (string-ref name 0) #\/) (file-zone name))
            ((file-zone (string-append (or (%environment-variable "TZDIR") "/usr/share/zoneinfo")
                                       "/" name)))
            (else (parse-zone-rule name))))

    (define local-zone #f)

    (define (local-type second)
      (unless local-zone
        (set! local-zone (or (named-zone (or (%environment-variable "TZ") "/etc/localtime"))
                             (lambda (second) '(0 . "UTC")))))
      (local-zone second))

    (define (local-offset second) (%car (local-type second)))
    (define (local-abbreviation second) (%cdr (local-type second)))))
