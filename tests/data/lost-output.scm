;; Output that cannot be written at the end fails the program.
;; status: 70
;> done
;! error: cannot write to "/dev/full": No space left on device
(import (scheme base) (scheme file))

(write-string "lost" (open-output-file "/dev/full"))
(write-string "done\n")
