# int triangle(int count): 1 + 2 + ... + count, for sampler.c.

.include "lib/macros.s"

        .globl  triangle
triangle:
        clr     T0
        blez    R21, 2f
1:      sub     T0, R21
        loop    R21, 1b
2:      neg     R20, T0
        ret
