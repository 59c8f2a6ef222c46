# 64-bit division, which rounds toward zero. Dividing by zero gives a quotient of 0, and the dividend as
# the remainder.

.ifndef WIDE_DIVIDE_INCLUDED
.equ WIDE_DIVIDE_INCLUDED, 1
.include "limbs.s"
.include "pair.s"
.include "../divide.s"

        .text
# R21:R22 / R23:R24. The quotient replaces the dividend, and the remainder the divisor.
        export  __subleq_udivrem64
.Ldivide_pairs:
        bsign   R24, .Lsubtract_repeatedly, .Ldivide_by_word, 1f
1:      bge     R24, =1 << 28, .Lsubtract_repeatedly
        mov     T0, R22
        clr     R22

# Brings down the bits of R21, which the quotient's bits replace. T0 is what the high word left over.
.Ldivide_low_word:
        clr     T1
        add_bits T1, T0, 31, .LLIMB_BITS
        neg     T2, T0                  # T2 and T3 are minus the remainder's limbs
        neg     T3, T1
        .pair_to_limbs R23, R24
        neg     T4, R23
        neg     T5, R24
        li      T6, -31
1:      add     T3, T3
        .double_low_limb T2, T3
        bgez    R21, 2f
        dec     T2
2:      add     R21, R21
        .subtract_or_branch T2, T3, R23, R24, T4, T5, 3f
        inc     R21
3:      subleq  MINUS_ONE, T6, 1b
        neg     T0, T2
        neg     T1, T3
        .limbs_to_pair R23, R24, T0, T1
        ret

.Ldivide_by_word:
        beqz    R23, .Lquotient_is_zero
        beqz    R22, 1f
        push    RA, R21
        call    __subleq_udivrem, R22, R23
        mov     T0, R22
        mov     R22, R21
        pop     RA, R21
        bnez    T0, .Ldivide_low_word
1:      push    RA, R22
        call    __subleq_udivrem, R21, R23
        mov     R23, R22
        pop     RA, R22
        ret

.Lquotient_is_zero:
        clr     T0
        jmp     4f

# The divisor is too long for two limbs, but the quotient is at most 15.
.Lsubtract_repeatedly:
        clr     T0
1:      .branch_below R22, R24, 4f
        .branch_below R21, R23, 2f
        jmp     3f
2:      beq     R22, R24, 4f
        dec     R22
3:      sub     R21, R23
        sub     R22, R24
        inc     T0
        jmp     1b
4:      mov     R23, R21
        mov     R24, R22
        mov     R21, T0
        clr     R22
        ret

        export  __subleq_sdivrem64
.Ldivide_signed_pairs:
        bltz    R22, 1f
        bgez    R24, .Ldivide_pairs
1:      clr     T0                      # 1 if the remainder is negative
        clr     T1                      # not 0 if the quotient is
        bgez    R22, 2f
        .negate_pair R21, R22
        inc     T0
        inc     T1
2:      bgez    R24, 3f
        .negate_pair R23, R24
        dec     T1
3:      push    RA, T0, T1
        call    .Ldivide_pairs
        pop     RA, T0, T1
        blez    T0, 4f
        .negate_pair R23, R24
4:      beqz    T1, 5f
        .negate_pair R21, R22
5:      ret

.macro .division_entry name, routine, wanted
        export  \name
        li      T0, \routine
        li      T1, \wanted
        jmp     .Ldivide_arguments
.endm

# R22:R23 / R24:[SP]
        .division_entry __divdi3, .Ldivide_signed_pairs, .Lreturn_quotient
        .division_entry __moddi3, .Ldivide_signed_pairs, .Lreturn_remainder
        .division_entry __udivdi3, .Ldivide_pairs, .Lreturn_quotient
        .division_entry __umoddi3, .Ldivide_pairs, .Lreturn_remainder
.Ldivide_arguments:
        mov     T2, SP|I
        push    RA, R21, T1
        call    T0|I, R22, R23, R24, T2
        pop     T1
        jmp     T1|I
.Lreturn_quotient:
        mov     R23, R22
        mov     R22, R21
        jmp     1f
.Lreturn_remainder:
        mov     R22, R23
        mov     R23, R24
1:      pop     RA, R21
        jmp     .Lreturn_pair

.endif
