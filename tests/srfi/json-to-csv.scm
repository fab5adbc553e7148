;; The manual's example.
;; only: -O0, -O2
;; stdin: [{"name": "Ada", "born": 1815, "note": null},
;; stdin:  {"tags": [1, true], "name": "A \"B\", C"}]
;> name,born,note,tags
;> Ada,1815,,
;> "A ""B"", C",,,"[1,true]"
(import (scheme base))
(include "../../docs/examples/json-to-csv.scm")
