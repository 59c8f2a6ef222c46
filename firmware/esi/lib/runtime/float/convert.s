# Conversions between the precisions, and to and from integers.

.ifndef FLOAT_CONVERT_INCLUDED
.equ FLOAT_CONVERT_INCLUDED, 1
.include "unpack.s"

        .text
        export  __extendsfdf2
        .unpack_single R22
        li      .Lprecision, .LDOUBLE_PRECISION
        subleq  .Lsticky, .Lsticky, .Lround_and_return

        export  __truncdfsf2
        .unpack_double R21, R22
        li      .Lprecision, .LSINGLE_PRECISION
        subleq  .Lsticky, .Lsticky, .Lround_and_return

# ---- From integers ----

# Puts the integer in the limbs of X, as two words.
.macro .from_integer name, precision, entry, low, high
        export  \name
        li      .Lprecision, \precision
        mov     .Lx_low, \low
    .ifnb \high
        mov     .Lx_high, \high
    .else
        clr     .Lx_high
    .endif
        subleq  .Lx_sign, .Lx_sign, \entry
.endm

        .from_integer __floatsisf, .LSINGLE_PRECISION, .Lfrom_signed_word, R21
        .from_integer __floatsidf, .LDOUBLE_PRECISION, .Lfrom_signed_word, R22
        .from_integer __floatunsisf, .LSINGLE_PRECISION, .Lfrom_magnitude, R21
        .from_integer __floatunsidf, .LDOUBLE_PRECISION, .Lfrom_magnitude, R22
        .from_integer __floatdisf, .LSINGLE_PRECISION, .Lfrom_signed_pair, R21, R22
        .from_integer __floatdidf, .LDOUBLE_PRECISION, .Lfrom_signed_pair, R22, R23
        .from_integer __floatundisf, .LSINGLE_PRECISION, .Lfrom_magnitude, R21, R22
        .from_integer __floatundidf, .LDOUBLE_PRECISION, .Lfrom_magnitude, R22, R23

.Lfrom_signed_word:
        bgez    .Lx_low, .Lfrom_magnitude
        dec     .Lx_high
.Lfrom_signed_pair:
        bgez    .Lx_high, .Lfrom_magnitude
        addi    .Lx_sign, .LTOP_BIT
        .negate_pair .Lx_low, .Lx_high
.Lfrom_magnitude:
        li      .Lx_exponent, .LINTEGER_EXPONENT
        bltz    .Lx_high, 1f
        bge     .Lx_high, =1 << 28, 1f
        .pair_to_limbs .Lx_low, .Lx_high
        subleq  .Lsticky, .Lsticky, .Lround_and_return

# The limbs have no room for the last four bits.
1:      addi    .Lx_exponent, 4
        mov     T9, .Lx_high
        mov     .Lsticky, .Lx_low
        clr     .Lx_high
        clr     .Lx_low
        add_bits .Lx_high, T9, 31, 2
        add_bits .Lx_low, T9, 1, 0, 28, 1
        add_bits .Lx_low, .Lsticky, 31, 4
        jmp     .Lround_and_return

# ---- To integers ----
# These round toward zero. A number out of range gives the nearest integer in range, and a NaN counts as
# the infinity of its sign.

.equ .Linteger_bits, T4                 # not counting a sign

.macro .to_integer name, bits, entry, low, high
        export  \name
    .ifnb \high
        .unpack_double \low, \high
    .else
        .unpack_single \low
    .endif
        li      .Linteger_bits, \bits
        jmp     \entry
.endm

        .to_integer __fixsfsi, 31, .Lto_signed, R21
        .to_integer __fixdfsi, 31, .Lto_signed, R21, R22
        .to_integer __fixsfdi, 63, .Lto_signed, R22
        .to_integer __fixdfdi, 63, .Lto_signed, R22, R23
        .to_integer __fixunssfsi, 32, .Lto_unsigned, R21
        .to_integer __fixunsdfsi, 32, .Lto_unsigned, R21, R22
        .to_integer __fixunssfdi, 64, .Lto_unsigned, R22
        .to_integer __fixunsdfdi, 64, .Lto_unsigned, R22, R23

.Lto_unsigned:
        bnez    .Lx_sign, .Linteger_is_zero
        ble     .Lx_exponent, .Linteger_bits, .Linteger_fits
        li      R22, -1
        li      R23, -1
        jmp     .Lreturn_integer

.Lto_signed:
        ble     .Lx_exponent, .Linteger_bits, .Linteger_fits
        li      R22, -1
        li      R23, .LTOP_BIT - 1
        beqz    .Lx_sign, 1f
        inc     R22
        inc     R23
1:      bgt     .Linteger_bits, =32, .Lreturn_pair
        mov     R20, R23
        ret

.Linteger_is_zero:
        clr     R22
        subleq  R23, R23, .Lreturn_integer

.Linteger_fits:
        blez    .Lx_exponent, .Linteger_is_zero
        addi    .Lx_exponent, -.LINTEGER_EXPONENT
        neg     R23, .Lx_exponent
        .call_through R24, .Lshift_significand
        .limbs_to_pair R22, R23, .Lx_low, .Lx_high
        blez    .Lx_exponent, 2f
1:      .double_pair R22, R23
        loop    .Lx_exponent, 1b
2:      beqz    .Lx_sign, .Lreturn_integer
        .negate_pair R22, R23
.Lreturn_integer:
        bgt     .Linteger_bits, =32, .Lreturn_pair
        mov     R20, R22
        ret

.endif
