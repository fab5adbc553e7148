;;; Text that grows at its end. A buffer is cheaper than a string port, and can be read back.

(define-library (schemec format buffers)
  (export make-buffer buffer-length buffer-column buffer->string take-text!
          add-char! add-repeated! add-string! add-digits! add-displayed! add-written!)
  (import (schemec syntax))
  (begin
    (define-record-type buffer
      (new-buffer chars length)
      #f
      (chars buffer-chars set-chars!)
      (length buffer-length set-length!))

    (define (make-buffer) (new-buffer (%make-string 48 #\space) 0))

    (define (buffer->string buffer) (%substring (buffer-chars buffer) 0 (buffer-length buffer)))

    ;; Removes the text from `start`, which is an earlier length of the buffer, and returns it.
    (define (take-text! buffer start)
      (let ((text (%substring (buffer-chars buffer) start (buffer-length buffer))))
        (set-length! buffer start)
        text))

    (define (buffer-column buffer)
      (let ((end (buffer-length buffer)))
        (do ((index end (%fx- index 1)))
            ((or (%eq? index 0) (%eq? (%string-ref (buffer-chars buffer) (%fx- index 1)) #\newline))
             (%fx- end index)))))

    (define (grow! buffer needed)
      (let ((chars (%make-string (%fx+ needed needed) #\space)))
        (%string-copy! chars 0 (buffer-chars buffer) 0 (buffer-length buffer))
        (set-chars! buffer chars)))

    ;; Lengthens the text by `count` characters, and returns the index of the first.
    (define (extend! buffer count)
      (let* ((start (buffer-length buffer)) (end (%fx+ start count)))
        (when (%fx< (%string-length (buffer-chars buffer)) end) (%cold (grow! buffer end)))
        (set-length! buffer end)
        start))

    (define (add-char! buffer char)
      (let ((index (extend! buffer 1)))
        (%string-set! (buffer-chars buffer) index char)))

    (define (add-repeated! buffer char count)
      (when (%fx< 0 count) (add-string! buffer (%make-string count char))))

    (define (add-string! buffer text)
      (let ((start (extend! buffer (%string-length text))))
        (%string-copy! (buffer-chars buffer) start text 0 (%string-length text))))

    ;; Adds a fixnum that is not negative, with zeros before it if it has under `least` digits.
    (define (add-digits! buffer n least)
      (let* ((count (do ((rest n (%fx-quotient rest 10)) (count 1 (%fx+ count 1)))
                        ((%fx< rest 10) (if (%fx< count least) least count))))
             (start (extend! buffer count)))
        (do ((index (%fx+ start (%fx- count 1)) (%fx- index 1))
             (rest n (%fx-quotient rest 10)))
            ((%fx< index start))
          (%string-set! (buffer-chars buffer) index
                        (%fixnum->char (%fx+ 48 (%fx-remainder rest 10)))))))

    (define (add-printed! buffer x written?)
      (cond ((and (%fixnum? x) (%fx<= 0 x)) (add-digits! buffer x 1))
            ((%number? x) (add-string! buffer (%number->string x 10)))
            (else (let ((port (%open-output-memory #f)))
                    (if written? (%write x port) (%display x port))
                    (add-string! buffer (%get-output-string port))))))

    (define (add-written! buffer x) (add-printed! buffer x #t))

    (define (add-displayed! buffer x)
      (cond ((%string? x) (add-string! buffer x))
            ((%char? x) (add-char! buffer x))
            ((%symbol? x) (add-string! buffer (%symbol->string x)))
            (else (add-printed! buffer x #f))))))
