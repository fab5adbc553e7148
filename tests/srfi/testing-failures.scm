;; SRFI 64's simple runner says where each failure is. The program runs on, and ends with status 1.
;; only: -O0, -O2
;; status: 1
(import (scheme base) (scheme write) (srfi 64))

(test-begin "outer" 3)                      ;> %%%% Starting test outer
(test-equal "sums" 4 (+ 2 2))
(test-equal "lists" '(1 "a") (list 1 'a))   ;> testing-failures.scm:8: FAIL lists
                                            ;>   expected: (1 "a")
                                            ;>   actual:   (1 a)
(test-group "inner"
  (test-assert (error "no" "way" 1))        ;> testing-failures.scm:12: FAIL (test-assert (error "no" "way" 1))
                                            ;>   raised:   no "way" 1
  (test-error "quiet" #t 5)                 ;> testing-failures.scm:14: FAIL quiet
                                            ;>   expected: an error
                                            ;>   actual:   5
  (test-approximate "near" 1 3/2 1/4)       ;> testing-failures.scm:17: FAIL near
                                            ;>   expected: 1
                                            ;>   within:   1/4
                                            ;>   actual:   3/2
  (test-expect-fail 2)
  (test-eq 'a 'b)
  (test-eqv "lucky" 1 1)                    ;> testing-failures.scm:23: XPASS lucky
  (test-skip 1)
  (test-assert #f))
(test-begin "short" 2)
(test-end "long")   ;> testing-failures.scm:27: FAIL test-end names the group long, but short is open
                    ;> testing-failures.scm:27: FAIL the group should have 2 tests, but has 0
(test-end "outer")  ;> testing-failures.scm:29: FAIL the group should have 3 tests, but has 4
;> # of expected passes      1
;> # of expected failures    1
;> # of unexpected successes 1
;> # of unexpected failures  4
;> # of skipped tests        1
(display (test-runner-fail-count (test-runner-get)))
(newline)
;> 4

;; The next group has a new runner, whose success does not undo the status.
(test-group "next" (test-assert #t))
;> %%%% Starting test next
;> # of expected passes      1
