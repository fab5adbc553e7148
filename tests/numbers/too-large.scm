;;; A power that cannot fit is refused before any time is spent on it.
;; status: 70

(import (scheme base) (scheme write))

(display (odd? (expt 3 (expt 10 15)))) ;! heap
