# A float or a double to the power of a signed word, by repeated squaring. Every step is rounded.

.ifndef FLOAT_POWER_INCLUDED
.equ FLOAT_POWER_INCLUDED, 1
.include "formula.s"
.include "../shift.s"

.equ .LSINGLE_ONE, 0x3f800000

# R3 holds the exponent, and R4 the bits of its magnitude that are still to come.
.macro .raise evaluate, base, result, one
        mov     R4, R3
        bgez    R4, 1f
        negate  R4
1:      mov     R23, R4
        call    __subleq_srl_1, R4
        mov     R4, R20
        sub     R23, R4
        subleq  R4, R23, 2f
        \evaluate \result, \result, mul, \base
2:      blez    R4, 3f
        \evaluate \base, \base, mul, \base
        jmp     1b
3:      bgez    R3, 4f
        \evaluate \result, \one, div, \result
4:
.endm

.macro .evaluate_single dest, left, operation, right
        call    __\operation\()sf3, \left, \right
        mov     \dest, R20
.endm

        .text
        export  __powisf2
        function .Lsingle_power, R3, R4, R5, R6
        mov     R3, R22
        mov     R5, R21
        li      R6, .LSINGLE_ONE
        .raise  .evaluate_single, R5, R6, =.LSINGLE_ONE
        mov     R20, R6
        endfunction

        export  __powidf2
        push    RA, R3, R4, R5, R6, R7, R8, R21
        mov     R3, R24
        mov     R5, R22
        mov     R6, R23
        clr     R7
        li      R8, .LDOUBLE_ONE
        .raise  .evaluate, R5, R7, .Ldouble_one
        mov     R22, R7
        mov     R23, R8
        pop     RA, R3, R4, R5, R6, R7, R8, R21
        jmp     .Lreturn_pair

.endif
