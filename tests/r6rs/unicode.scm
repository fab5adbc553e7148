;; only: -O0, -O2
(import (scheme base) (scheme char) (rnrs unicode) (test check))

(check (map char-general-category
            (string->list (string-append "Aa\x1C5;\x2B0;\x5D0;\x301;\x903;\x20DD;1\x2160;\xB2;_-()\xAB;\xBB;!"
                                         "+$^\xA9; \x2028;\x2029;\n\xAD;\xE000;\x10FFFF;")))
       => '(Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf Co Cn))
(check (map char-title-case? '(#\x1C5 #\A)) => '(#t #f))
(check (string-map char-titlecase "aß\x1C4;\x1C6;\x10D0;\x1F80;\x1F88;") => "Aß\x1C5;\x1C5;\x10D0;\x1F88;\x1F88;")
(check (string-titlecase "kNOCK, who's there? x-ray 1st R6RS") => "Knock, Who's There? X-Ray 1St R6rs")
(check (string-titlecase "ßa \xFB03;x \x149; \x1FB2; ΧΑΟΣ ΑΣ İX") => "Ssa Ffix \x2BC;N \x1FBA;\x345; Χαος Ας İx")

(check (map (lambda (normalize) (normalize "\x1E9B;\x323;"))
            (list string-normalize-nfd string-normalize-nfc string-normalize-nfkd string-normalize-nfkc))
       => '("\x17F;\x323;\x307;" "\x1E9B;\x323;" "s\x323;\x307;" "\x1E69;"))
(check (string-normalize-nfc "\x1100;\x1161;") => "\xAC00;")
(check (let ((ascii (string #\a))) (eq? ascii (string-normalize-nfd ascii))) => #f)
(check-error (string-normalize-nfc 'a) "string-normalize-nfc: expected a string")

(checks-passed) ;> ok
