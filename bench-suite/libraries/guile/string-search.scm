;;; The benchmark string-search, for Guile, whose SRFIs 13 and 14 are built in.

(include "../../common.scm")
(include "../lib/log-lines.scm")
(include "../lib/string-search.scm")
