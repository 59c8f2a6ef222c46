# Rounding and packing, which end every routine that returns a float or a double. The sign is that of X.

.ifndef FLOAT_PACK_INCLUDED
.equ FLOAT_PACK_INCLUDED, 1
.include "number.s"

.equ .LROUNDED_TOP, 2 * .LLEADING_BIT

# Fits X into a format's range, and leaves its exponent field less 1. The leading bit adds that 1 when it
# is packed, unless the number is subnormal. T9 becomes positive for a NaN.
.macro .fit_exponent bias
        subleq  =\bias, .Lx_exponent, .Lfinite\@
        mov     T9, .Lx_exponent
        li      .Lx_exponent, 2 * \bias
        subleq  =.LINFINITE, T9, .Loverflow\@
        jmp     .Lnext\@
.Loverflow\@:
        li      .Lx_high, .LROUNDED_TOP
        subleq  .Lx_low, .Lx_low, .Lnext\@
.Lfinite\@:
        addi    .Lx_exponent, 2 * \bias - 1
        bgtz    .Lx_exponent, .Lin_range\@
        neg     R23, .Lx_exponent
        clr     .Lx_exponent
        .call_through R24, .Lshift_significand
.Lin_range\@:
        clr     T9
.Lnext\@:
.endm

# `rest` holds the result's last bit, at `place`, and the bits below it. Adds that bit to `word`, and
# branches unless the result must then be rounded up.
.macro .round_or_branch word, rest, place, done
        blt     \rest, =1 << \place, .Leven\@
        addi    \rest, -(1 << \place)
        inc     \word
        jmp     .Ltie_goes_up\@
.Leven\@:
        blez    .Lsticky, .Lcompare\@
.Ltie_goes_up\@:
        inc     \rest
.Lcompare\@:
        subleq  =1 << (\place - 1), \rest, \done
        bgtz    T9, \done
.endm

        .text
.Lreturn_invalid:
        clr     .Lx_sign
        li      .Lx_exponent, .LNOT_A_NUMBER
        li      .Lx_high, .LLEADING_BIT + .LQUIET_BIT
        subleq  .Lx_low, .Lx_low, .Lround_and_return

.Lreturn_infinity:
        li      .Lx_exponent, .LINFINITE
        li      .Lx_high, .LROUNDED_TOP
        subleq  .Lx_low, .Lx_low, .Lnormalized

.Lreturn_zero:
        ble     .Lprecision, =.LSINGLE_PRECISION, 1f
        clr     R22
        mov     R23, .Lx_sign
        jmp     .Lreturn_pair
1:      mov     R20, .Lx_sign
        ret

# X may have any length up to 60 bits. If it has lost bits, it must be longer than the precision.
.Lround_and_return:
        bgtz    .Lx_high, 1f
        blez    .Lx_low, .Lreturn_zero
        mov     .Lx_high, .Lx_low
        clr     .Lx_low
        addi    .Lx_exponent, -.LLIMB_BITS
1:      bge     .Lx_high, =.LROUNDED_TOP, .Lnormalized
        blez    .Lx_low, 3f
2:      .double_limbs .Lx_low, .Lx_high
        dec     .Lx_exponent
        bge     .Lx_high, =.LROUNDED_TOP, .Lnormalized
        jmp     2b

# With one limb, Z still holds minus its old value after each doubling.
3:      clr     Z
4:      sub     Z, .Lx_high
        sub     .Lx_high, Z
        dec     .Lx_exponent
        subleq  =-.LROUNDED_TOP / 2, Z, .Lnormalized
        subleq  Z, Z, 4b

# Rounding up may carry into the exponent field, and from there to infinity.
.Lnormalized:
        bgt     .Lprecision, =.LSINGLE_PRECISION, .Lpack_double
        .fit_exponent .LSINGLE_BIAS
        mov     R20, .Lx_sign
        add_bits R20, .Lx_exponent, 7, 0, 23, 7
        add_bits R20, .Lx_high, 29, 7, 1, 29
        .note_if_lost .Lx_low
        .round_or_branch R20, .Lx_high, 6, 1f
        inc     R20
1:      ret

.Lpack_double:
        .fit_exponent .LDOUBLE_BIAS
        mov     R23, .Lx_sign
        clr     R22
        add_bits R23, .Lx_exponent, 10, 0, 20, 10
        add_bits R23, .Lx_high, 29, 9, 0, 29
        add_bits R22, .Lx_high, 8, 0, 23, 8
        blez    .Lx_low, .Lreturn_pair
        add_bits R22, .Lx_low, 29, 8, 1, 29
        .round_or_branch R22, .Lx_low, 7, .Lreturn_pair
        inc     R22
        bnez    R22, .Lreturn_pair
        inc     R23
        jmp     .Lreturn_pair

.endif
