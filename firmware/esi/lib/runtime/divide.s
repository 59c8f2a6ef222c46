# R21 / R22. The remainder is returned in R22. The quotient is returned in R20, where the specification
# has it, and in R21, where compiled code looks for it.
# Dividing by zero gives a quotient of 0, and the dividend as the remainder.

.ifndef DIVIDE_INCLUDED
.equ DIVIDE_INCLUDED, 1
.include "../bit_scan.s"

# One step of long division. T0 is minus the remainder so far, and T1 is minus the divisor.
.macro .try_divisor bit
        subleq  T1, T0, .Lfits\@
        subleq  R22, T0, .Lnext\@
.Lfits\@:
        addi    R20, 1 << (\bit)
.Lnext\@:
.endm

.macro .next_digit
        .try_divisor BIT + 1
        add     T0, T0
.endm

        .text
        export  __subleq_udivrem
.Lunsigned:
        clr     R20
        bsign   R22, .Lhuge_divisor, .Lremainder_is_left, 1f
1:      bgt     R22, =1 << 30, .Llarge_divisor
        clr     T0
        neg     T1, R22
        scan_bits R21, 31, 0, "dec T0", .next_digit
        .try_divisor 0
        neg     R22, T0
        mov     R21, R20
        ret

# Twice the remainder would not fit in a word, but the quotient is at most 3.
.Llarge_divisor:
        bltz    R21, 1f
        blt     R21, R22, .Lremainder_is_left
1:      sub     R21, R22
        inc     R20
        jmp     .Llarge_divisor

# The divisor has its top bit set, so the quotient is at most 1.
.Lhuge_divisor:
        bgez    R21, .Lremainder_is_left
        bge     R21, R22, 1f
        jmp     .Lremainder_is_left
1:      sub     R21, R22
        inc     R20
.Lremainder_is_left:
        mov     R22, R21
        mov     R21, R20
        ret

# Rounds toward zero, as C does.
        export  __subleq_sdivrem
        blez    R21, 1f
        bgtz    R22, .Lunsigned
1:      neg     T2, RA
        clr     T3                      # 1 if the remainder is negative
        clr     T4                      # not 0 if the quotient is
        bgez    R21, 2f
        negate  R21
        inc     T3
        inc     T4
2:      bgez    R22, 3f
        negate  R22
        dec     T4
3:      call    .Lunsigned
        blez    T3, 4f
        negate  R22
4:      beqz    T4, 5f
        neg     R20, R21
        mov     R21, R20
5:      neg     RA, T2
        ret

.endif
