;;; The Takeuchi function spread over 100 copies, to strain caches and branch prediction.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define-syntax define-taks
  (syntax-rules ()
    ((_ (name outer first second third) ...)
     (begin
       (define (name x y z)
         (if (not (< y x))
             z
             (outer (first (- x 1) y z) (second (- y 1) z x) (third (- z 1) x y))))
       ...))))

;; Copy n - 1 calls copies n, 37n, 11n and 17n, modulo 100.
(define-taks
  (t00 t01 t37 t11 t17) (t01 t02 t74 t22 t34) (t02 t03 t11 t33 t51) (t03 t04 t48 t44 t68)
  (t04 t05 t85 t55 t85) (t05 t06 t22 t66 t02) (t06 t07 t59 t77 t19) (t07 t08 t96 t88 t36)
  (t08 t09 t33 t99 t53) (t09 t10 t70 t10 t70) (t10 t11 t07 t21 t87) (t11 t12 t44 t32 t04)
  (t12 t13 t81 t43 t21) (t13 t14 t18 t54 t38) (t14 t15 t55 t65 t55) (t15 t16 t92 t76 t72)
  (t16 t17 t29 t87 t89) (t17 t18 t66 t98 t06) (t18 t19 t03 t09 t23) (t19 t20 t40 t20 t40)
  (t20 t21 t77 t31 t57) (t21 t22 t14 t42 t74) (t22 t23 t51 t53 t91) (t23 t24 t88 t64 t08)
  (t24 t25 t25 t75 t25) (t25 t26 t62 t86 t42) (t26 t27 t99 t97 t59) (t27 t28 t36 t08 t76)
  (t28 t29 t73 t19 t93) (t29 t30 t10 t30 t10) (t30 t31 t47 t41 t27) (t31 t32 t84 t52 t44)
  (t32 t33 t21 t63 t61) (t33 t34 t58 t74 t78) (t34 t35 t95 t85 t95) (t35 t36 t32 t96 t12)
  (t36 t37 t69 t07 t29) (t37 t38 t06 t18 t46) (t38 t39 t43 t29 t63) (t39 t40 t80 t40 t80)
  (t40 t41 t17 t51 t97) (t41 t42 t54 t62 t14) (t42 t43 t91 t73 t31) (t43 t44 t28 t84 t48)
  (t44 t45 t65 t95 t65) (t45 t46 t02 t06 t82) (t46 t47 t39 t17 t99) (t47 t48 t76 t28 t16)
  (t48 t49 t13 t39 t33) (t49 t50 t50 t50 t50) (t50 t51 t87 t61 t67) (t51 t52 t24 t72 t84)
  (t52 t53 t61 t83 t01) (t53 t54 t98 t94 t18) (t54 t55 t35 t05 t35) (t55 t56 t72 t16 t52)
  (t56 t57 t09 t27 t69) (t57 t58 t46 t38 t86) (t58 t59 t83 t49 t03) (t59 t60 t20 t60 t20)
  (t60 t61 t57 t71 t37) (t61 t62 t94 t82 t54) (t62 t63 t31 t93 t71) (t63 t64 t68 t04 t88)
  (t64 t65 t05 t15 t05) (t65 t66 t42 t26 t22) (t66 t67 t79 t37 t39) (t67 t68 t16 t48 t56)
  (t68 t69 t53 t59 t73) (t69 t70 t90 t70 t90) (t70 t71 t27 t81 t07) (t71 t72 t64 t92 t24)
  (t72 t73 t01 t03 t41) (t73 t74 t38 t14 t58) (t74 t75 t75 t25 t75) (t75 t76 t12 t36 t92)
  (t76 t77 t49 t47 t09) (t77 t78 t86 t58 t26) (t78 t79 t23 t69 t43) (t79 t80 t60 t80 t60)
  (t80 t81 t97 t91 t77) (t81 t82 t34 t02 t94) (t82 t83 t71 t13 t11) (t83 t84 t08 t24 t28)
  (t84 t85 t45 t35 t45) (t85 t86 t82 t46 t62) (t86 t87 t19 t57 t79) (t87 t88 t56 t68 t96)
  (t88 t89 t93 t79 t13) (t89 t90 t30 t90 t30) (t90 t91 t67 t01 t47) (t91 t92 t04 t12 t64)
  (t92 t93 t41 t23 t81) (t93 t94 t78 t34 t98) (t94 t95 t15 t45 t15) (t95 t96 t52 t56 t32)
  (t96 t97 t89 t67 t49) (t97 t98 t26 t78 t66) (t98 t99 t63 t89 t83) (t99 t00 t00 t00 t00))

(let ((x (opaque 18)) (y (opaque 12)) (z (opaque 6)))
  (check-answer (repeat (benchmark-size 2000) (lambda () (t00 x y z))) 7)) ;> ok
