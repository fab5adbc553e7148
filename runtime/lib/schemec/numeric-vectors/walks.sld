;;; Folding, mapping, searching and comparing numeric vectors. A procedure that takes `more` vectors
;;; stops at the end of the shortest.

(define-library (schemec numeric-vectors walks)
  (export unfold unfold-right unfold! unfold-right! fold fold-right map map! for-each count cumulate
          index index-right skip skip-right any every take-while take-while-right drop-while
          drop-while-right partition filter remove generator empty? all-same? comparator)
  (import (schemec syntax) (schemec arguments) (only (schemec comparators core) make-comparator)
          (schemec numeric-vectors types) (only (schemec numeric-vectors shapes) copy reverse!))
  (begin
    (define (shortest type vector more)
      (let ((length (length-of type vector)))
        (if (%null? more)
            length
            (let ((other (shortest type (%car more) (%cdr more))))
              (if (%fx< other length) other length)))))

    (define (elements-at type vectors index)
      (if (%null? vectors)
          '()
          (%cons (element-of type (%car vectors) index) (elements-at type (%cdr vectors) index))))

    ;; Calls `procedure` on any `leading` arguments, and then the element of each vector at `index`.
    (define-syntax call-at
      (syntax-rules ()
        ((_ (procedure leading ...) type vector more index)
         (let ((first (element-of type vector index)))
           (cond ((%null? more) (procedure leading ... first))
                 ((%null? (%cdr more)) (procedure leading ... first (element-of type (%car more) index)))
                 (else (%apply procedure leading ... first (elements-at type more index))))))))

    ;;; Unfolding

    (define (unfold-from! type next vector index stop step seed)
      (unless (%eq? index stop)
        (let-values (((element seed) (next index seed)))
          (set-element! type vector index element)
          (unfold-from! type next vector (%fx+ index step) stop step seed))))

    (define (unfold! type next vector start end seed)
      (check-range start end (length-of type vector))
      (unfold-from! type next vector start end 1 seed))

    (define (unfold-right! type next vector start end seed)
      (check-range start end (length-of type vector))
      (unfold-from! type next vector (%fx- end 1) (%fx- start 1) -1 seed))

    (define (unfold type next length seed)
      (let ((vector (allocate type length))) (unfold! type next vector 0 length seed) vector))

    (define (unfold-right type next length seed)
      (let ((vector (allocate type length))) (unfold-right! type next vector 0 length seed) vector))

    ;;; Folding and mapping

    (define (fold type combine initial vector more)
      (do ((end (shortest type vector more))
           (index 0 (%fx+ index 1))
           (state initial (call-at (combine state) type vector more index)))
          ((%fx<= end index) state)))

    (define (fold-right type combine initial vector more)
      (do ((index (%fx- (shortest type vector more) 1) (%fx- index 1))
           (state initial (call-at (combine state) type vector more index)))
          ((%fx< index 0) state)))

    (define (map-into! type result procedure vector more)
      (do ((end (shortest type vector more))
           (index 0 (%fx+ index 1)))
          ((%fx<= end index))
        (set-element! type result index (call-at (procedure) type vector more index))))

    (define (map type procedure vector more)
      (let ((result (allocate type (shortest type vector more))))
        (map-into! type result procedure vector more)
        result))

    (define (map! type procedure vector more) (map-into! type vector procedure vector more))

    (define (for-each type procedure vector more)
      (do ((end (shortest type vector more))
           (index 0 (%fx+ index 1)))
          ((%fx<= end index))
        (call-at (procedure) type vector more index)))

    (define (count type holds? vector more)
      (do ((end (shortest type vector more))
           (index 0 (%fx+ index 1))
           (total 0 (if (call-at (holds?) type vector more index) (%fx+ total 1) total)))
          ((%fx<= end index) total)))

    (define (cumulate type combine initial vector)
      (unfold type
              (lambda (index state)
                (let ((state (combine state (element-of type vector index)))) (%values state state)))
              (length-of type vector)
              initial))

    ;;; Searching

    ;; Gives the first index, from one end, at which `holds?` is true or false as `wanted` is.
    (define (search type wanted from-right holds? vector more)
      (let* ((length (shortest type vector more))
             (stop (if from-right -1 length)))
        (let loop ((index (if from-right (%fx- length 1) 0)))
          (cond ((%eq? index stop) #f)
                ((if (call-at (holds?) type vector more index) wanted (%not wanted)) index)
                (else (loop (%fx+ index (if from-right -1 1))))))))

    (define (index type holds? vector more) (search type #t #f holds? vector more))
    (define (index-right type holds? vector more) (search type #t #t holds? vector more))
    (define (skip type holds? vector more) (search type #f #f holds? vector more))
    (define (skip-right type holds? vector more) (search type #f #t holds? vector more))

    (define (any type holds? vector more)
      (let ((end (shortest type vector more)))
        (let loop ((index 0))
          (and (%fx< index end) (or (call-at (holds?) type vector more index) (loop (%fx+ index 1)))))))

    (define (every type holds? vector more)
      (do ((end (shortest type vector more))
           (index 0 (%fx+ index 1))
           (last #t (call-at (holds?) type vector more index)))
          ((or (%not last) (%fx<= end index)) last)))

    (define (prefix-end type holds? vector) (or (skip type holds? vector '()) (length-of type vector)))
    (define (suffix-start type holds? vector) (%fx+ (or (skip-right type holds? vector '()) -1) 1))
    (define (from type vector start) (copy type vector start (length-of type vector)))

    (define (take-while type holds? vector) (copy type vector 0 (prefix-end type holds? vector)))
    (define (drop-while type holds? vector) (from type vector (prefix-end type holds? vector)))
    (define (take-while-right type holds? vector) (from type vector (suffix-start type holds? vector)))
    (define (drop-while-right type holds? vector) (copy type vector 0 (suffix-start type holds? vector)))

    ;; The elements that fail are stored from the far end, and put in order afterwards.
    (define (partition type holds? vector)
      (let* ((end (length-of type vector))
             (result (allocate type end)))
        (let loop ((low 0) (high end))
          (if (%eq? low high)
              (begin (reverse! type result low end) (%values result low))
              (let ((element (element-of type vector (%fx+ low (%fx- end high)))))
                (cond ((holds? element) (set-element! type result low element) (loop (%fx+ low 1) high))
                      (else (set-element! type result (%fx- high 1) element) (loop low (%fx- high 1)))))))))

    (define (filter type holds? vector)
      (let-values (((parts count) (partition type holds? vector))) (copy type parts 0 count)))

    (define (remove type holds? vector)
      (let-values (((parts count) (partition type holds? vector))) (from type parts count)))

    (define (generator type vector start end)
      (lambda ()
        (cond ((%fx< start end) (set! start (%fx+ start 1)) (element-of type vector (%fx- start 1)))
              (else (%eof)))))

    ;;; Comparing

    (define (empty? type vector) (%eq? (length-of type vector) 0))

    (define (first-difference type a b) (skip type (lambda (x y) (%= x y)) a (%cons b '())))

    (define (same? type a b)
      (and (%eq? (length-of type a) (length-of type b)) (%not (first-difference type a b))))

    (define (all-same? type vectors)
      (or (%null? vectors)
          (let loop ((a (%car vectors)) (rest (%cdr vectors)) (so-far #t))
            (length-of type a)
            (if (%null? rest)
                so-far
                (loop (%car rest) (%cdr rest) (and so-far (same? type a (%car rest))))))))

    (define (less-number? x y)
      (cond ((%not (%compnum? x)) (%< x y))
            ((%= (%real-part x) (%real-part y)) (%< (%imaginary-part x) (%imaginary-part y)))
            (else (%< (%real-part x) (%real-part y)))))

    (define (less? type a b)
      (if (%eq? (length-of type a) (length-of type b))
          (let ((index (first-difference type a b)))
            (and index (less-number? (element-of type a index) (element-of type b index))))
          (%fx< (length-of type a) (length-of type b))))

    ;; Adding zero gives the two zeros, which are `=`, one hash.
    (define (hash type vector)
      (define (mix hash x)
        (%fx-and (%fx+ (%fx* hash 31) (%equal-hash (if (%exact-integer? x) x (%+ x 0.0+0.0i)))) #xFFFFFFFF))
      (fold type mix 0 vector '()))

    (define (comparator type)
      (make-comparator (lambda (x) (of-type? type x))
                       (lambda (a b) (same? type a b))
                       (lambda (a b) (less? type a b))
                       (lambda (vector) (hash type vector))))))
