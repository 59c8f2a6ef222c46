# Multiplication. A product of limbs is skipped when one is zero, so floats and short doubles need only one.

.ifndef FLOAT_MULTIPLY_INCLUDED
.equ FLOAT_MULTIPLY_INCLUDED, 1
.include "unpack.s"

# The product of two limbs, negated
.equ .Lpartial_high, T9
.equ .Lpartial_low, T10

# The top three limbs of the whole product
.equ .Lproduct_high, R22
.equ .Lproduct_middle, R23
.equ .Lproduct_low, R24

.macro .multiply_limbs left, right
        neg     .Lpartial_high, \left
        mov     T11, \right
        .call_through T14, .Lmultiply_limbs
.endm

.macro .add_cross_product low, high
        blez    \low, .Lnext\@
        .multiply_limbs \low, \high
        sub     .Lproduct_middle, .Lpartial_high
        sub     .Lproduct_low, .Lpartial_low
.Lnext\@:
.endm

        .text
# The multiplier is shifted out of the top of the high limb while the product is shifted in at the bottom.
.Lmultiply_limbs:
        clr     .Lpartial_low
        li      T12, 1 - .LLIMB_BITS
1:      .shift_out_of .Lpartial_high, 3f
        .double_low_limb .Lpartial_low, .Lpartial_high
        sub     .Lpartial_low, T11
        subleq  =-.LLIMB, .Lpartial_low, 2f
        subleq  =.LLIMB, .Lpartial_low, 4f
2:      subleq  ONE, .Lpartial_high, 4f
3:      .double_low_limb .Lpartial_low, .Lpartial_high
4:      subleq  MINUS_ONE, T12, 1b
        jmp     T14|I

        .export_operation mul, .Lfloat_multiply
.Lfloat_multiply:
        add     .Lx_sign, .Ly_sign
        add     .Lx_exponent, .Ly_exponent
        blez    .Lx_high, .Lmultiply_by_zero
        blez    .Ly_high, .Lmultiply_by_zero
        bgt     .Lx_exponent, =.LINFINITE / 2, .Lreturn_infinity
        inc     .Lx_exponent

        .multiply_limbs .Lx_high, .Ly_high
        neg     .Lproduct_high, .Lpartial_high
        neg     .Lproduct_middle, .Lpartial_low
        clr     .Lproduct_low
        .add_cross_product .Lx_low, .Ly_high
        .add_cross_product .Ly_low, .Lx_high
        blez    .Lx_low, 2f
        blez    .Ly_low, 2f
        .carry_limb .Lproduct_low, .Lproduct_middle

# The product of the low limbs adds less than either of them. It is not needed if the result is inexact
# already, and that much cannot carry.
        blez    .Lproduct_low, 1f
        li      T13, .LLIMB
        sub     T13, .Lproduct_low
        ble     .Lx_low, T13, 2f
        ble     .Ly_low, T13, 2f
1:      .multiply_limbs .Lx_low, .Ly_low
        sub     .Lproduct_low, .Lpartial_high
        neg     .Lsticky, .Lpartial_low
        .carry_limb .Lproduct_low, .Lproduct_middle

2:      .note_if_lost .Lproduct_low
        mov     .Lx_high, .Lproduct_high
        mov     .Lx_low, .Lproduct_middle
        .carry_limb .Lx_low, .Lx_high
        jmp     .Lround_and_return

.Lmultiply_by_zero:
        bgt     .Lx_exponent, =.LINFINITE / 2, .Lreturn_invalid
        jmp     .Lreturn_zero

.endif
