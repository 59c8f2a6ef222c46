# From IEEE 754's formats to the unpacked form.

.ifndef FLOAT_UNPACK_INCLUDED
.equ FLOAT_UNPACK_INCLUDED, 1
.include "pack.s"

# These two set X, and change only T14 and T15 besides.
.macro .unpack_single word
        mov     .Lx_high, \word
        .call_through T14, .Lunpack_single
.endm

.macro .unpack_double low, high
        mov     .Lx_low, \low
        mov     .Lx_high, \high
        .call_through T14, .Lunpack_double
.endm

# Leaves only the fraction in the high word.
.macro .take_sign_and_exponent fraction_bits
        clr     .Lx_sign
        bgez    .Lx_high, .Lpositive\@
        addi    .Lx_sign, .LTOP_BIT
        addi    .Lx_high, .LTOP_BIT
.Lpositive\@:
        clr     .Lx_exponent
        add_bits .Lx_exponent, .Lx_high, 30, \fraction_bits, 0, 30
.endm

.macro .remove_bias bias
        blez    .Lx_exponent, .Lsubnormal\@
        subleq  =2 * \bias, .Lx_exponent, .Lnormal\@
        jmp     .Lunpack_special
.Lnormal\@:
        addi    .Lx_exponent, \bias + 1
        addi    .Lx_high, .LLEADING_BIT
        jmp     T14|I
.Lsubnormal\@:
        addi    .Lx_exponent, 2 - \bias
        jmp     .Lunpack_subnormal
.endm

        .text
.Lunpack_single:
        .take_sign_and_exponent 23
        shli    .Lx_high, 5
        clr     .Lx_low
        .remove_bias .LSINGLE_BIAS

.Lunpack_double:
        .take_sign_and_exponent 20
        shli    .Lx_high, 8
        beqz    .Lx_low, 1f
        add_bits .Lx_high, .Lx_low, 31, 24
        shli    .Lx_low, 6
1:      .remove_bias .LDOUBLE_BIAS

.Lunpack_subnormal:
        bgtz    .Lx_high, 1f
        blez    .Lx_low, T14|I
1:      .double_limbs .Lx_low, .Lx_high
        dec     .Lx_exponent
        blt     .Lx_high, =.LLEADING_BIT, 1b
        jmp     T14|I

# A NaN keeps its payload, and becomes quiet.
.Lunpack_special:
        li      .Lx_exponent, .LINFINITE
        bgtz    .Lx_high, 1f
        blez    .Lx_low, 2f
1:      li      .Lx_exponent, .LNOT_A_NUMBER
        bge     .Lx_high, =.LQUIET_BIT, 2f
        addi    .Lx_high, .LQUIET_BIT
2:      addi    .Lx_high, .LLEADING_BIT
        jmp     T14|I

# Exports an operation in both precisions. It finds its operands in X and Y, and neither is a NaN.
.macro .export_operation name, operation
        export  __\name\()sf3
        li      T13, \operation
        jmp     .Lsingle_operands
        export  __\name\()df3
        li      T13, \operation
        jmp     .Ldouble_operands
.endm

.Lsingle_operands:
        li      .Lprecision, .LSINGLE_PRECISION
        .unpack_single R22
        .copy_number y, x
        .unpack_single R21
        jmp     1f
.Ldouble_operands:
        li      .Lprecision, .LDOUBLE_PRECISION
        .unpack_double R24, SP|I
        .copy_number y, x
        .unpack_double R22, R23
1:      clr     .Lsticky
        bgt     .Lx_exponent, =.LINFINITE, .Lround_and_return
        ble     .Ly_exponent, =.LINFINITE, T13|I
.Lreturn_second_operand:
        .copy_number x, y
        jmp     .Lround_and_return

.endif
