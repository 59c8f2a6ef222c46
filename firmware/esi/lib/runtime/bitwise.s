# R20 = R21 and, or, or xor R22.

.ifndef BITWISE_INCLUDED
.equ BITWISE_INCLUDED, 1
.include "../macros.s"

# Both words are taken apart together, in the manner of scan_bits. The label 1AB tests the next bit of R21
# and 2AB that of R22, where A and B are the bits that were last found in each.
.macro .test_left a, b
1\a\b:  subleq  =(2 * \a - 1) << BIT, R21, 20\b\()f
        jmp     21\b\()f
.endm

.macro .test_right a, b
2\a\b:  subleq  =(2 * \b - 1) << BIT, R22, 1\a\()0f
    .if \a
        addi    T0, 1 << BIT
    .endif
        jmp     1\a\()1f
.endm

.macro .start_from a, b
        subleq  =0x7fffffff, R21
        subleq  =0x7fffffff, R22
    .if \a && \b
        addi    T0, 1 << 31
    .endif
        jmp     1\a\b\()f
.endm

.macro .for_each_pair action
        \action 0, 0
        \action 0, 1
        \action 1, 0
        \action 1, 1
.endm

# The compiler calls NAME_bN when it knows that R22 has no bit above N. The general routine serves.
.macro .export_with_variants name
    .irp bit, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30
        export  \name\()_b\bit
    .endr
        export  \name
.endm

        .text
        .export_with_variants __subleq_and
        li      T1, .Lfinish_and
        jmp     .Lcommon_bits

# a | b = a + b - (a & b)
        .export_with_variants __subleq_or
        li      T1, .Lfinish_or
        jmp     .Lsum

# a ^ b = a + b - 2 (a & b)
        .export_with_variants __subleq_xor
        li      T1, .Lfinish_xor
.Lsum:  mov     R20, R21
        add     R20, R22

# T0 = R21 & R22; then goes on at T1.
.Lcommon_bits:
        clr     T0
        bltz    R21, 2f
        bltz    R22, 1f
        .start_from 0, 0
1:      .start_from 0, 1
2:      bltz    R22, 3f
        .start_from 1, 0
3:      .start_from 1, 1

        .set    BIT, 30
    .rept 31
        .for_each_pair .test_left
        .for_each_pair .test_right
        .set    BIT, BIT - 1
    .endr
100: 101: 110: 111:
        jmp     T1|I

.Lfinish_and:
        mov     R20, T0
        ret
.Lfinish_xor:
        sub     R20, T0
.Lfinish_or:
        sub     R20, T0
        ret

.endif
