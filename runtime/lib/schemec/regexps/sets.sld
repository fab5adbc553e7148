;;; The parts of SRE syntax that stand for sets of characters.

(define-library (schemec regexps sets)
  (export sre->set char-set->sre case-folder plain-context switch-context ascii-context?)
  (import (scheme base) (schemec unicode) (schemec char-sets) (schemec char-sets operations)
          (schemec char-sets standard))
  (begin
    (define-record-type context
      (make-context ascii? caseless?)
      context?
      (ascii? ascii-context?)
      (caseless? caseless-context?))

    (define plain-context (make-context #f #f))

    (define (switch-context context keyword)
      (case keyword
        ((w/case w/nocase) (make-context (ascii-context? context) (eq? keyword 'w/nocase)))
        (else (make-context (eq? keyword 'w/ascii) (caseless-context? context)))))

    (define (fold-ascii char)
      (if (char<? char #\x80) (char-foldcase char) char))

    ;; Gives the procedure that maps characters which match each other to one, or #f if none do.
    (define (case-folder context)
      (and (caseless-context? context) (if (ascii-context? context) fold-ascii char-foldcase)))

    (define (with-other-cases set context)
      (let ((fold (case-folder context)))
        (if fold
            (let ((folded (char-set-map fold set)))
              (described-set (lambda (char) (char-set-contains? folded (fold char)))))
            set)))

    (define (universe context)
      (if (ascii-context? context) char-set:ascii char-set:full))

    (define (named-set name context)
      (define (cased set)
        (if (caseless-context? context)
            (char-set-union char-set:lower-case char-set:upper-case char-set:title-case)
            set))
      (define (graphic)
        (char-set-union char-set:letter+digit char-set:punctuation char-set:symbol))
      (define (whitespace)
        (if (ascii-context? context) (string->char-set " \t\n\xC;\r") char-set:whitespace))
      (case name
        ((any) char-set:full)
        ((nonl) (char-set-delete char-set:full #\newline #\return))
        ((ascii) char-set:ascii)
        ((lower-case lower) (cased char-set:lower-case))
        ((upper-case upper) (cased char-set:upper-case))
        ((title-case title) char-set:title-case)
        ((alphabetic alpha) char-set:letter)
        ((numeric num digit) char-set:digit)
        ((alphanumeric alphanum alnum) char-set:letter+digit)
        ((punctuation punct) char-set:punctuation)
        ((symbol) char-set:symbol)
        ((graphic graph) (graphic))
        ((whitespace white space) (whitespace))
        ((printing print) (union-of (graphic) (whitespace)))
        ((control cntrl)
         (if (ascii-context? context)
             (ucs-range->char-set 0 32)
             (described-set (lambda (char) (in-categories? char Cc Cf Co Cn)))))
        ((hex-digit xdigit) char-set:hex-digit)
        (else #f)))

    (define (range-set specs)
      (let loop ((chars '()) (specs specs) (ranges '()))
        (cond ((and (pair? chars) (pair? (cdr chars)))
               (and (char<=? (car chars) (cadr chars))
                    (loop (cddr chars) specs
                          (add-range (char->integer (car chars)) (+ (char->integer (cadr chars)) 1)
                                     ranges))))
              ((null? specs) (and (null? chars) (intersection-of (ranges->set ranges) char-set:full)))
              ((char? (car specs)) (loop (append chars (list (car specs))) (cdr specs) ranges))
              ((string? (car specs))
               (loop (append chars (string->list (car specs))) (cdr specs) ranges))
              (else #f))))

    ;; Gives the set that `sre` stands for, or #f if it is not the syntax of a set. It calls `step!`
    ;; for each part, so that the caller can stop at an endless one.
    (define (sre->set sre context step!)
      (define (literal set) (and set (with-other-cases set context)))
      (define (combined combine set operands)
        (if (and set (pair? operands))
            (let ((next (sre->set (car operands) context step!)))
              (combined combine (and next (combine set next)) (cdr operands)))
            set))
      (step!)
      (cond ((or (char? sre) (char-set? sre) (and (string? sre) (= (string-length sre) 1)))
             (literal (->char-set sre)))
            ((symbol? sre)
             (let ((set (named-set sre context)))
               (if (and set (ascii-context? context)) (intersection-of char-set:ascii set) set)))
            ((not (and (pair? sre) (list? sre))) #f)
            ((string? (car sre)) (and (null? (cdr sre)) (literal (string->char-set (car sre)))))
            (else
             (let* ((operands (cdr sre)) (single? (and (pair? operands) (null? (cdr operands)))))
               (case (car sre)
                 ((char-set) (and single? (string? (car operands)) (sre->set operands context step!)))
                 ((/ char-range) (literal (range-set operands)))
                 ((or |\||) (combined union-of char-set:empty operands))
                 ((and &) (combined intersection-of (universe context) operands))
                 ((~ complement) (combined difference-of (universe context) operands))
                 ((- difference)
                  (and (pair? operands)
                       (combined difference-of (sre->set (car operands) context step!)
                                 (cdr operands))))
                 ((w/case w/nocase w/ascii w/unicode)
                  (and single? (sre->set (car operands) (switch-context context (car sre)) step!)))
                 (else #f))))))

    (define (char-set->sre set)
      (let* ((bounds (set-bounds set)) (ends (make-string (vector-length bounds))))
        (do ((index 0 (+ index 1)))
            ((= index (vector-length bounds)) (list 'char-range ends))
          (string-set! ends index
                       (integer->char (- (vector-ref bounds index) (if (odd? index) 1 0)))))))))
