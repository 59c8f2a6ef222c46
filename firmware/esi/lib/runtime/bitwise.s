# R20 = R21 and, or, or xor R22. They are quickest if R22 has no more than 8 bits, or else 16.

.ifndef BITWISE_INCLUDED
.equ BITWISE_INCLUDED, 1
.include "../digit_scan.s"

# Both words are held negated, in T0 and T1, and are taken apart together; T2 gathers minus the common bits.
# A test that finds a 0 overshoots, and the same word's next test makes up for it. So the code depends on the
# last two bits found: label 1A follows a 1 in T1 and the bit A in T0, label 2B a 1 in T0 and the bit B in
# T1, and 30 and 31 are the track for zeros.
.macro .test_bit word, last_found, weight, if_set
        subleq  =(1 - 2 * \last_found) * (\weight), \word, \if_set
.endm

.macro .after_left_one right
        .test_bit T1, \right, 1 << BIT, 11f
    .if BIT
        .test_bit T0, 1, 1 << BIT >> 1, 20f
    .endif
        jmp     31f
.endm

# `entry` starts from this bit.
.macro .common_bit entry
        .pushsection .text.common_zeros
30:     .test_bit T0, 0, 1 << BIT, 20f
        .popsection
10:     .test_bit T0, 0, 1 << BIT, 21f
        .test_bit T1, 1, 1 << BIT, 10f
        jmp     30f
11:     subleq  =2 << BIT, T2
    .ifnb \entry
\entry:
    .endif
        .test_bit T0, 1, 1 << BIT, 21f
        .test_bit T1, 1, 1 << BIT, 10f
        jmp     30f
        .pushsection .text.common_zeros
31:     .test_bit T1, 0, 1 << BIT, 10f
        .popsection
20:     .after_left_one 0
21:     .after_left_one 1
        .set    BIT, BIT - 1
.endm

.macro .common_bits count, entry
        .common_bit \entry
    .rept \count - 1
        .common_bit
    .endr
.endm

.macro .count_top_bit
        dec     T4
.endm

# The compiler calls NAME_bN when it knows that R22 has no bit above N. The general routine finds that out.
.macro .export_with_variants name
    .irp bit, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30
        export  \name\()_b\bit
    .endr
        export  \name
.endm

        .text
# a | b = a + b - (a & b)
        .export_with_variants __subleq_or
        li      T3, .Lfinish_or
        jmp     .Lfind_common_bits

# a ^ b = a + b - 2 (a & b)
        .export_with_variants __subleq_xor
        li      T3, .Lfinish_xor
        jmp     .Lfind_common_bits

        .export_with_variants __subleq_and
        li      T3, .Lfinish_and

# T2 - R20 = -(R21 & R22), where R20 has only the top bit; then goes on at T3.
.Lfind_common_bits:
        neg     T0, R21
        neg     T1, R22
        clr     T2
        clr     R20
        subleq  =-(1 << 8), T1, 1f
        subleq  =1 << 8, T1, .Lnarrow
        jmp     .Lwide
1:      subleq  =(1 << 8) - (1 << 16), T1, 2f
        subleq  =1 << 16, T1, 5f
        jmp     .Lwide
5:      truncate T0, 16
        jmp     .Lcommon_16
.Lnarrow:
        truncate T0, 8
        jmp     .Lcommon_8
2:      subleq  =1 << 16, T1
.Lwide: li      T4, 2
        scan_digits T0, 31, 31, .count_top_bit
        scan_digits T1, 31, 31, .count_top_bit
        subleq  ZERO, T4, 3f
        jmp     4f
3:      addi    R20, 1 << 31
4:      clr     T4
        jmp     .Lcommon_31

        .set    BIT, 30
        .common_bits 15, .Lcommon_31
        .common_bits 8, .Lcommon_16
        .common_bits 8, .Lcommon_8
        .pushsection .text.common_zeros
30: 31: jmp     10f
        .popsection
11:     dec     T2
10:     jmp     T3|I

.Lfinish_and:
        sub     R20, T2
        ret
.Lfinish_xor:
        neg     T0, T2
        sub     T2, T0
        clr     R20
.Lfinish_or:
        neg     T0, R21
        sub     T0, R22
        sub     T0, T2
        sub     R20, T0
        ret

.endif
