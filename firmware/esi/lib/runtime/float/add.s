# Addition, subtraction and negation.

.ifndef FLOAT_ADD_INCLUDED
.equ FLOAT_ADD_INCLUDED, 1
.include "unpack.s"

        .text
        export  __negsf2
        mov     R20, R21
        addi    R20, .LTOP_BIT
        ret

        export  __negdf2
        addi    R23, .LTOP_BIT
        jmp     .Lreturn_pair

        .export_operation sub, .Lfloat_subtract
        .export_operation add, .Lfloat_add

.Lfloat_subtract:
        addi    .Ly_sign, .LTOP_BIT
.Lfloat_add:
        bge     .Lx_exponent, =.LINFINITE, .Ladd_to_infinity
        bge     .Ly_exponent, =.LINFINITE, .Lreturn_second_operand
        blez    .Ly_high, .Ladd_zero
        blez    .Lx_high, .Lreturn_second_operand

# X becomes the operand with the smaller exponent, and is lined up with Y.
        mov     R23, .Ly_exponent
        sub     R23, .Lx_exponent
        bsign   R23, 1f, 4f, 2f
1:      negate  R23
    .irp field, sign, high, low
        neg     T9, .Lx_\field
        mov     .Lx_\field, .Ly_\field
        neg     .Ly_\field, T9
    .endr
        jmp     3f
2:      add     .Lx_exponent, R23
3:      .call_through R24, .Lshift_significand
4:      bne     .Lx_sign, .Ly_sign, .Lsubtract_magnitudes
        add     .Lx_high, .Ly_high
        add     .Lx_low, .Ly_low
        .carry_limb .Lx_low, .Lx_high
        jmp     .Lround_and_return

# If bits were shifted out of X, they borrow 1 from the difference and make it inexact.
.Lsubtract_magnitudes:
        blt     .Lx_high, .Ly_high, 2f
        bgt     .Lx_high, .Ly_high, 1f
        blt     .Lx_low, .Ly_low, 2f
        bgt     .Lx_low, .Ly_low, 1f
        subleq  .Lx_sign, .Lx_sign, .Lreturn_zero
1:      sub     .Lx_high, .Ly_high
        sub     .Lx_low, .Ly_low
        jmp     3f
2:      sub     .Ly_high, .Lx_high
        sub     .Ly_low, .Lx_low
        mov     .Lx_sign, .Ly_sign
        mov     .Lx_high, .Ly_high
        mov     .Lx_low, .Ly_low
        blez    .Lsticky, 3f
        dec     .Lx_low
3:      bgez    .Lx_low, .Lround_and_return
        addi    .Lx_low, .LLIMB
        dec     .Lx_high
        jmp     .Lround_and_return

.Ladd_to_infinity:
        blt     .Ly_exponent, =.LINFINITE, .Lreturn_infinity
        beq     .Lx_sign, .Ly_sign, .Lreturn_infinity
        jmp     .Lreturn_invalid

# The sum of two zeros is negative only if both are.
.Ladd_zero:
        bgtz    .Lx_high, .Lround_and_return
        bnez    .Ly_sign, .Lreturn_zero
        subleq  .Lx_sign, .Lx_sign, .Lreturn_zero

.endif
