# (a + bi) times or divided by (c + di), with the infinities of Annex G of the C standard. The result goes
# to the address in R21, and a, b, c and d follow as arguments. Floats are computed as doubles.

.ifndef FLOAT_COMPLEX_INCLUDED
.equ FLOAT_COMPLEX_INCLUDED, 1
.include "compare.s"
.include "convert.s"
.include "formula.s"

# Each double takes two registers, and each complex number four in a row.
.equ .Lterm_a, R3
.equ .Lterm_b, R5
.equ .Lterm_c, R7
.equ .Lterm_d, R9
.equ .Lterm_ac, R11
.equ .Lterm_bd, R13
.equ .Lterm_ad, R15
.equ .Lterm_bc, R17
.equ .Lreal_part, R25
.equ .Limaginary_part, R27
.equ .Lcomplex_result, R29
.equ .Lcomplex_operation, R30
.equ .Lrecovered, R31                   # positive once an infinity has been found
.equ .Lsmith_ratio, .Lterm_ac
.equ .Lsmith_scale, .Lterm_bd

# What .survey counts among the two parts of a complex number
.equ .Lzero_parts, T4
.equ .Linfinite_parts, T5
.equ .Lnan_parts, T6

.macro .with_kept_registers action
        \action RA, R3,R4,R5,R6,R7,R8,R9,R10,R11,R12,R13,R14,R15,R16,R17,R18, R25,R26,R27,R28,R29,R30,R31
.endm

.macro .survey number
        li      T7, \number
        .call_through T13, .Lsurvey
.endm

# Turns an infinite part into 1 and any other into 0. Signs are kept.
.macro .box_infinity number
        li      T7, \number
        li      T9, -.LINFINITE
        .call_through T13, .Lreplace_parts
.endm

.macro .zero_nans number
        li      T7, \number
        li      T9, .LINFINITE
        .call_through T13, .Lreplace_parts
.endm

.macro .scale_result factor
        .evaluate .Lreal_part, .Lreal_part, mul, \factor
        .evaluate .Limaginary_part, .Limaginary_part, mul, \factor
.endm

        .text
.Lunpack_part:
        mov     .Lx_low, T7|I
        addi    T7, 4
        mov     .Lx_high, T7|I
        addi    T7, 4
        jmp     .Lunpack_double

.Lsurvey:
        clr     .Lzero_parts
        clr     .Linfinite_parts
        clr     .Lnan_parts
        li      T8, 2
1:      .call_through T14, .Lunpack_part
        addi    .Lx_exponent, -.LINFINITE
        bsign   .Lx_exponent, 2f, 3f, 4f
2:      bgtz    .Lx_high, 5f
        inc     .Lzero_parts
        jmp     5f
3:      inc     .Linfinite_parts
        jmp     5f
4:      inc     .Lnan_parts
5:      loop    T8, 1b
        jmp     T13|I

# Replaces each part whose exponent is above T9.
.Lreplace_parts:
        li      T8, 2
1:      mov     T10, T7
        .call_through T14, .Lunpack_part
        ble     .Lx_exponent, T9, 3f
        bne     .Lx_exponent, =.LINFINITE, 2f
        addi    .Lx_sign, .LDOUBLE_ONE
2:      clr     T10|I
        sw      .Lx_sign, T10, 4
3:      loop    T8, 1b
        jmp     T13|I

        function .Lfour_products
        .evaluate .Lterm_ac, .Lterm_a, mul, .Lterm_c
        .evaluate .Lterm_bd, .Lterm_b, mul, .Lterm_d
        .evaluate .Lterm_ad, .Lterm_a, mul, .Lterm_d
        .evaluate .Lterm_bc, .Lterm_b, mul, .Lterm_c
        endfunction

        function .Lplain_product
        call    .Lfour_products
        .evaluate .Lreal_part, .Lterm_ac, sub, .Lterm_bd
        .evaluate .Limaginary_part, .Lterm_ad, add, .Lterm_bc
        endfunction

        function .Lproduct_with_conjugate
        call    .Lfour_products
        .evaluate .Lreal_part, .Lterm_ac, add, .Lterm_bd
        .evaluate .Limaginary_part, .Lterm_bc, sub, .Lterm_ad
        endfunction

.macro .recover_infinite_factor factor, other
        .survey \factor
        blez    .Linfinite_parts, .Lnext\@
        .box_infinity \factor
        .zero_nans \other
        inc     .Lrecovered
.Lnext\@:
.endm

        function .Lcomplex_multiply
        call    .Lplain_product
        .survey .Lreal_part
        subleq  ONE, .Lnan_parts, 3f
        clr     .Lrecovered
        .recover_infinite_factor .Lterm_a, .Lterm_c
        .recover_infinite_factor .Lterm_c, .Lterm_a
        bgtz    .Lrecovered, 2f
        .survey .Lterm_ac               # a product may have overflowed
        bgtz    .Linfinite_parts, 1f
        .survey .Lterm_ad
        blez    .Linfinite_parts, 3f
1:      .zero_nans .Lterm_a
        .zero_nans .Lterm_c
2:      call    .Lplain_product
        .scale_result .Ldouble_infinity
3:      endfunction

.macro .pass_magnitude low, high, number
        mov     \low, \number
        mov     \high, \number + 4
        bgez    \high, .Lnext\@
        addi    \high, .LTOP_BIT
.Lnext\@:
.endm

.macro .start_smith larger, smaller
        .evaluate .Lsmith_ratio, \smaller, div, \larger
        .evaluate .Lsmith_scale, \smaller, mul, .Lsmith_ratio
        .evaluate .Lsmith_scale, .Lsmith_scale, add, \larger
.endm

# Falls through if `infinite` has an infinite part and `finite` has only finite ones.
.macro .require_one_infinite infinite, finite, otherwise
        .survey \infinite
        blez    .Linfinite_parts, \otherwise
        .survey \finite
        bgtz    .Linfinite_parts, \otherwise
        bgtz    .Lnan_parts, \otherwise
.endm

# Smith's method divides through by the divisor's larger part, so that no square can overflow.
        function .Lcomplex_divide
        .pass_magnitude R21, R22, .Lterm_c
        .pass_magnitude R23, R24, .Lterm_d
        call    __ltdf2
        bltz    R20, 1f
        .start_smith .Lterm_c, .Lterm_d
        .evaluate .Lreal_part, .Lterm_b, mul, .Lsmith_ratio
        .evaluate .Lreal_part, .Lreal_part, add, .Lterm_a
        .evaluate .Limaginary_part, .Lterm_a, mul, .Lsmith_ratio
        .evaluate .Limaginary_part, .Lterm_b, sub, .Limaginary_part
        jmp     2f
1:      .start_smith .Lterm_d, .Lterm_c
        .evaluate .Lreal_part, .Lterm_a, mul, .Lsmith_ratio
        .evaluate .Lreal_part, .Lreal_part, add, .Lterm_b
        .evaluate .Limaginary_part, .Lterm_b, mul, .Lsmith_ratio
        .evaluate .Limaginary_part, .Limaginary_part, sub, .Lterm_a
2:      .evaluate .Lreal_part, .Lreal_part, div, .Lsmith_scale
        .evaluate .Limaginary_part, .Limaginary_part, div, .Lsmith_scale

        .survey .Lreal_part
        subleq  ONE, .Lnan_parts, 5f
        .survey .Lterm_c
        subleq  ONE, .Lzero_parts, 3f
        .evaluate .Lreal_part, .Lterm_a, div, .Lterm_c
        .evaluate .Limaginary_part, .Lterm_b, div, .Lterm_c
        jmp     5f
3:      .require_one_infinite .Lterm_a, .Lterm_c, 4f
        .box_infinity .Lterm_a
        call    .Lproduct_with_conjugate
        .scale_result .Ldouble_infinity
        jmp     5f
4:      .require_one_infinite .Lterm_c, .Lterm_a, 5f
        .box_infinity .Lterm_c
        call    .Lproduct_with_conjugate
        .scale_result .Ldouble_zero
5:      endfunction

.macro .complex_entry name, operation, precision
        export  \name
        li      T0, \operation
        li      T1, \precision
        jmp     .Lenter_complex
.endm

        .complex_entry __mulsc3, .Lcomplex_multiply, .Lsingle_complex
        .complex_entry __divsc3, .Lcomplex_divide, .Lsingle_complex
        .complex_entry __muldc3, .Lcomplex_multiply, .Ldouble_complex
        .complex_entry __divdc3, .Lcomplex_divide, .Ldouble_complex
.Lenter_complex:
        mov     T2, SP                  # the arguments that are on the stack
        .with_kept_registers push
        mov     .Lcomplex_result, R21
        mov     .Lcomplex_operation, T0
        jmp     T1|I

.Lsingle_complex:
        mov     .Lterm_b, R23
        mov     .Lterm_c, R24
        mov     .Lterm_d, T2|I
        call    __extendsfdf2, =.Lterm_a
    .irp term, .Lterm_b, .Lterm_c, .Lterm_d
        call    __extendsfdf2, =\term, \term
    .endr
        call    .Lcomplex_operation|I
        call    __truncdfsf2, .Lreal_part, .Lreal_part + 4
        mov     .Lcomplex_result|I, R20
        call    __truncdfsf2, .Limaginary_part, .Limaginary_part + 4
        sw      R20, .Lcomplex_result, 4
        jmp     .Lleave_complex

.Ldouble_complex:
        mov     .Lterm_a, R22
        mov     .Lterm_a + 4, R23
        mov     .Lterm_b, R24
    .irp word, .Lterm_b + 4, .Lterm_c, .Lterm_c + 4, .Lterm_d, .Lterm_d + 4
        mov     \word, T2|I
        addi    T2, 4
    .endr
        call    .Lcomplex_operation|I
    .irp offset, 0, 4, 8, 12
        sw      .Lreal_part + \offset, .Lcomplex_result, \offset
    .endr
.Lleave_complex:
        mov     R20, .Lcomplex_result
        .with_kept_registers pop
        ret

.endif
