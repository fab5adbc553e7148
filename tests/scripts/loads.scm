;;; A loaded file that is compiled in shares its macros and definitions with the script, both ways.
;; flags: --include-loads
;> (zero mine 20)
(define (scale x) (* x 10))
(define (never-called) (delete-file "lib/loaded.inc"))
(load "lib/loaded.inc")
(write (list (unless-zero 0 (car '())) (length '()) (sort 2)))
(newline)
