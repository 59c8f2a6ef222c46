# The unpacked form, in which both precisions are computed. A number is
#
#     (high * 2^30 + low) * 2^(exponent - 59)
#
# An operand is zero, or has bit 28 as the top bit of its high limb, which leaves room for a sum's carry.

.ifndef FLOAT_NUMBER_INCLUDED
.equ FLOAT_NUMBER_INCLUDED, 1
.include "../wide/limbs.s"
.include "../wide/split.s"

# X is the first operand and the result, and Y is the second operand.
.equ .Lx_sign, T0                       # 0 or the top bit
.equ .Lx_exponent, T1
.equ .Lx_high, T2
.equ .Lx_low, T3
.equ .Ly_sign, T4
.equ .Ly_exponent, T5
.equ .Ly_high, T6
.equ .Ly_low, T7
.equ .Lsticky, T8                       # positive if X has lost bits below its low limb
.equ .Lprecision, R20                   # of the result

.equ .LSINGLE_PRECISION, 24
.equ .LDOUBLE_PRECISION, 53
.equ .LSINGLE_BIAS, 127
.equ .LDOUBLE_BIAS, 1023
.equ .LLEADING_BIT, 1 << 28
.equ .LQUIET_BIT, 1 << 27
.equ .LINTEGER_EXPONENT, 59             # the exponent at which the limbs are an integer

# Exponents far above any that arithmetic makes
.equ .LINFINITE, 1 << 16
.equ .LNOT_A_NUMBER, 1 << 17

.macro .copy_number to, from
    .irp field, sign, exponent, high, low
        mov     .L\to\()_\field, .L\from\()_\field
    .endr
.endm

.macro .note_if_lost bits
        blez    \bits, .Lnext\@
        inc     .Lsticky
.Lnext\@:
.endm

        .text
# Shifts the limbs of X, which is not zero, right by R23 places. Returns through R24.
.Lshift_significand:
        blez    R23, R24|I
        blt     R23, =.LLIMB_BITS, 1f
        .note_if_lost .Lx_low
        mov     .Lx_low, .Lx_high
        clr     .Lx_high
        blez    .Lx_low, R24|I
        addi    R23, -.LLIMB_BITS
        jmp     .Lshift_significand

# A limb's lower part spills into the two spare bits, which are dropped.
1:      blez    .Lx_low, 2f
        .split  .Lx_low, R23, 30
        mov     .Lx_low, .Lupper_part
        keep_low_bits .Llower_part, .LLIMB_BITS
        .note_if_lost .Llower_part
2:      blez    .Lx_high, R24|I
        .split  .Lx_high, R23, 30
        mov     .Lx_high, .Lupper_part
        keep_low_bits .Llower_part, .LLIMB_BITS
        add     .Lx_low, .Llower_part
        jmp     R24|I

.endif
