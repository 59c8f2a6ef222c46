.ifndef MULTIPLY_INCLUDED
.equ MULTIPLY_INCLUDED, 1
.include "../bit_scan.s"

        .text
# R20 = R21 * R22. The time follows the length of R22.
        export  __subleq_mul
        clr     R20
        clr     T1                      # minus what is added at the end
        neg     T0, R21                 # minus what a set bit adds
        bgez    R22, 1f
        neg     T1, T0                  # a * b = -a * ~b - a, and ~b is not negative
        mov     T0, R21
        negate  R22
        dec     R22
1:      scan_bits R22, 30, 0, "sub R20, T0", "add R20, R20"
        sub     R20, T1
        ret

.endif
