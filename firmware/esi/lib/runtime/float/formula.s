# Arithmetic on doubles that are named by their addresses, at a cost of a few words for each step.
# Two neighbouring registers are such an address too.

.ifndef FLOAT_FORMULA_INCLUDED
.equ FLOAT_FORMULA_INCLUDED, 1
.include "add.s"
.include "multiply.s"
.include "divide.s"

# dest = left `operation` right, where the operation is add, sub, mul or div. It is a call.
.macro .evaluate dest, left, operation, right
        li      RA, .Lterms\@
        jmp     .Levaluate
.Lterms\@:
        .word   __\operation\()df3, \dest, \left, \right
.endm

        .text
.Levaluate:
    .irp term, T0, R21, T1, T2
        mov     \term, RA|I
        addi    RA, 4
    .endr
        mov     R22, T1|I
        lw      R23, T1, 4
        mov     R24, T2|I
        push    RA
        addi    SP, -4
        lw      SP|I, T2, 4
        call    T0|I
        addi    SP, 4
        pop     RA
        ret

.equ .LDOUBLE_ONE, 0x3ff00000           # the high word

        .pushsection .rodata
        .balign 4
.Ldouble_zero:
        .word   0, 0
.Ldouble_one:
        .word   0, .LDOUBLE_ONE
.Ldouble_infinity:
        .word   0, 0x7ff00000
        .popsection

.endif
