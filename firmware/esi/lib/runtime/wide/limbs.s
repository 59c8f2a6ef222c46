# Numbers in two limbs: high * 2^30 + low. The low limb's spare bits make a carry a single test. Inner loops
# hold both limbs negated, so that SUBLEQ's branch is taken when a subtraction does not borrow.

.ifndef WIDE_LIMBS_INCLUDED
.equ WIDE_LIMBS_INCLUDED, 1
.include "../../bit_scan.s"

.equ .LLIMB_BITS, 30
.equ .LLIMB, 1 << .LLIMB_BITS

# In place. The number must be below 2^61.
.macro .pair_to_limbs low, high
        shli    \high, 2
        add_bits \high, \low, 31, .LLIMB_BITS
.endm

# The limbs are clobbered.
.macro .limbs_to_pair pair_low, pair_high, low, high
        mov     \pair_low, \low
        clr     \pair_high
        blez    \high, .Lnext\@
        add_bits \pair_high, \high, 29, 2, 0, 29
        add_bits \pair_low, \high, 1, 0, .LLIMB_BITS, 1
.Lnext\@:
.endm

# Brings a low limb of up to 31 bits back into range.
.macro .carry_limb low, high
        subleq  =.LLIMB - 1, \low, .Lno_carry\@
        dec     \low
        inc     \high
        jmp     .Lnext\@
.Lno_carry\@:
        addi    \low, .LLIMB - 1
.Lnext\@:
.endm

.macro .double_limbs low, high
        add     \high, \high
        add     \low, \low
        .carry_limb \low, \high
.endm

# Doubles a negated limb, and branches if that carries nothing out of it.
.macro .shift_out_of limb, no_carry
        clr     Z
        sub     Z, \limb
        sub     \limb, Z
        subleq  =.LLIMB / 2 - 1, Z, \no_carry
        addi    \limb, .LLIMB
.endm

# Doubles a negated low limb, and carries into the negated high one.
.macro .double_low_limb low, high
        .shift_out_of \low, .Lnext\@
        dec     \high
.Lnext\@:
.endm

# One step of long division: takes the divisor from the negated remainder, or branches if it does not fit.
.macro .subtract_or_branch low, high, divisor_low, divisor_high, minus_low, minus_high, too_small
        subleq  \minus_high, \high, .Lhigh_fits\@
        subleq  \divisor_high, \high, \too_small
.Lhigh_fits\@:
        subleq  \minus_low, \low, .Lfits\@
        addi    \low, -.LLIMB
        subleq  MINUS_ONE, \high, .Lfits\@
        addi    \low, .LLIMB
        sub     \low, \divisor_low
        dec     \high
        subleq  \divisor_high, \high, \too_small
.Lfits\@:
.endm

.endif
