# Comparisons return -1, 0 or 1. With a NaN, the result is the one that makes the comparison false, or
# for `ne` true. Numbers need no unpacking: their magnitudes are in the order of their bits.

.ifndef FLOAT_COMPARE_INCLUDED
.equ FLOAT_COMPARE_INCLUDED, 1
.include "../wide/pair.s"

.equ .LSINGLE_INFINITY, 0x7f800000
.equ .LDOUBLE_INFINITY, 0x7ff00000      # the high word

.macro .export_comparisons kind, operands
        export  __eq\kind\()2, __ne\kind\()2, __lt\kind\()2, __le\kind\()2, __cmp\kind\()2
        li      R20, 1
        li      T1, .Lcompare_numbers
        jmp     \operands
        export  __gt\kind\()2, __ge\kind\()2
        li      R20, -1
        li      T1, .Lcompare_numbers
        jmp     \operands
        export  __unord\kind\()2
        li      R20, 1
        li      T1, .Lcompared_equal
        jmp     \operands
.endm

# Leaves the magnitude, and sets `sign` to -1, 0 or 1. Returns from the function at a NaN.
.macro .take_sign_or_return sign, low, high
        li      \sign, 1
        bsign   \high, .Lnegative\@, .Lsmall\@, .Lmagnitude\@
.Lnegative\@:
        addi    \sign, -2
        addi    \high, .LTOP_BIT
        bgtz    \high, .Lmagnitude\@
.Lsmall\@:
        bnez    \low, .Lnext\@
        subleq  \sign, \sign, .Lnext\@
.Lmagnitude\@:
        blt     \high, T0, .Lnext\@
        bgt     \high, T0, .Lcompared_unordered
        bnez    \low, .Lcompared_unordered
.Lnext\@:
.endm

        .text
        .export_comparisons sf, .Lcompare_singles
        .export_comparisons df, .Lcompare_doubles

# A float is compared as a high word.
.Lcompare_singles:
        li      T0, .LSINGLE_INFINITY
        mov     R24, R22
        mov     R22, R21
        clr     R21
        subleq  R23, R23, 1f
.Lcompare_doubles:
        li      T0, .LDOUBLE_INFINITY
1:      .take_sign_or_return T2, R21, R22
        .take_sign_or_return T3, R23, R24
        jmp     T1|I

.Lcompare_numbers:
        sub     T3, T2
        bsign   T3, .Lcompared_greater, 1f, .Lcompared_less
1:      sub     R22, R24
        bsign   R22, 4f, 2f, 3f
2:      beq     R21, R23, .Lcompared_equal
        .branch_below R21, R23, 4f
3:      mov     R20, T2
        ret
4:      neg     R20, T2
        ret

.Lcompared_less:
        li      R20, -1
        ret
.Lcompared_greater:
        li      R20, 1
        ret
.Lcompared_equal:
        clr     R20
.Lcompared_unordered:
        ret

.endif
