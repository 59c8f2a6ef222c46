# Long division, to two bits more than the precision: the first may be zero, and the last is for rounding.

.ifndef FLOAT_DIVIDE_INCLUDED
.equ FLOAT_DIVIDE_INCLUDED, 1
.include "unpack.s"

# Both limbs are held negated.
.equ .Lresidue_low, T9
.equ .Lresidue_high, T10

        .text
        .export_operation div, .Lfloat_divide
.Lfloat_divide:
        add     .Lx_sign, .Ly_sign
        bge     .Lx_exponent, =.LINFINITE, .Ldivide_infinity
        bge     .Ly_exponent, =.LINFINITE, .Lreturn_zero
        blez    .Ly_high, .Ldivide_float_by_zero
        blez    .Lx_high, .Lreturn_zero
        sub     .Lx_exponent, .Ly_exponent
        neg     .Lresidue_low, .Lx_low
        neg     .Lresidue_high, .Lx_high
        neg     T11, .Ly_low
        neg     T12, .Ly_high

        li      R22, 1 - .LLIMB_BITS
        bgt     .Lprecision, =.LSINGLE_PRECISION, 1f
        li      R22, 1 - (.LSINGLE_PRECISION + 2)
1:      .call_through T14, .Lquotient_limb
        mov     .Lx_high, .Lx_low
        clr     .Lx_low
        ble     .Lprecision, =.LSINGLE_PRECISION, 2f
        li      R22, 1 - (.LDOUBLE_PRECISION + 2 - .LLIMB_BITS)
        .call_through T14, .Lquotient_limb
2:      sub     .Lsticky, .Lresidue_high
        sub     .Lsticky, .Lresidue_low
        jmp     .Lround_and_return

# Puts the quotient's next 1 - R22 bits at the top of the low limb of X.
.Lquotient_limb:
        clr     .Lx_low
        li      T13, .Lminus_powers + 4 * (.LLIMB_BITS - 1)
1:      .subtract_or_branch .Lresidue_low, .Lresidue_high, .Ly_low, .Ly_high, T11, T12, 2f
        sub     .Lx_low, T13|I
2:      addi    T13, -4
        add     .Lresidue_high, .Lresidue_high
        .double_low_limb .Lresidue_low, .Lresidue_high
        subleq  MINUS_ONE, R22, 1b
        jmp     T14|I

.Ldivide_infinity:
        bge     .Ly_exponent, =.LINFINITE, .Lreturn_invalid
        jmp     .Lreturn_infinity

.Ldivide_float_by_zero:
        blez    .Lx_high, .Lreturn_invalid
        jmp     .Lreturn_infinity

.endif
