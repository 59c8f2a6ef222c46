# The low 64 bits of R22:R23 times R24:[SP].

.ifndef WIDE_MULTIPLY_INCLUDED
.equ WIDE_MULTIPLY_INCLUDED, 1
.include "pair.s"
.include "../multiply.s"

        .text
        export  __muldi3
        mov     T0, SP|I
        push    RA, R21, R22
        call    __subleq_mul, R22, T0   # the high words reach only the high word of the result
        mov     R22, R23
        mov     R23, R20
        call    __subleq_mul, R24
        add     R20, R23
        pop     RA, R21, R23

# One low word is shifted out of the top of R22:R23 while the product is shifted in at the bottom.
        clr     R22
        li      T0, -31
1:      bltz    R23, 2f
        .double_pair R22, R23
        jmp     4f
2:      .double_pair R22, R23
        add     R22, R24
        .branch_below R22, R24, 3f
        jmp     4f
3:      inc     R23
4:      subleq  MINUS_ONE, T0, 1b
        add     R23, R20
        jmp     .Lreturn_pair

.endif
