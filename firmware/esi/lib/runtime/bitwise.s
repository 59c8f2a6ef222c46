# R20 = R21 and, or, or xor R22. They are quickest if R22 has no more than 8 bits, or else 16.

.ifndef BITWISE_INCLUDED
.equ BITWISE_INCLUDED, 1
.include "../digit_scan.s"

# Both words are held negated, in T0 and T1, and are scanned together; T2 accumulates minus the common bits. A
# test that finds a 0 is not undone, and that word's next test corrects for it. So the code depends on the
# last two bits found: label 1A follows a 1 in T1 and the bit A in T0, label 2B a 1 in T0 and the bit B in T1,
# and 30 and 31 follow zeros. Each digit ends at label 40 with both words restored, so that the JIT can use
# one table for all digits.
.macro .test_bit word, last_found, weight, if_set
        subleq  =(1 - 2 * \last_found) * (\weight), \word, \if_set
.endm

.macro .put_back word, label=.+4
        subleq  =1 << BIT, \word, \label
.endm

.macro .test_both left, is_last
        .test_bit T0, \left, 1 << BIT, 21f
        .test_bit T1, 1, 1 << BIT, 10f
    .if \is_last
        .put_back T0
        .put_back T1, 40f
    .else
        jmp     30f
    .endif
.endm

.macro .after_left_one right, is_last
        .test_bit T1, \right, 1 << BIT, 11f
    .if \is_last
        .put_back T1, 40f
    .else
        .test_bit T0, 1, 1 << BIT >> 1, 20f
        jmp     31f
    .endif
.endm

.macro .later_bit is_last
        .set    BIT, BIT - 1
        .pushsection .text.common_zeros
30:     .test_bit T0, 0, 1 << BIT, 20f
        .popsection
10:     .test_both 0, \is_last
11:     subleq  =2 << BIT, T2
        .test_both 1, \is_last
        .pushsection .text.common_zeros
31:     .test_bit T1, 0, 1 << BIT, 10f
    .if \is_last
        .put_back T0
        .put_back T1, 40f
    .endif
        .popsection
20:     .after_left_one 0, \is_last
21:     .after_left_one 1, \is_last
.endm

.macro .common_digit bits=4
        .set    BIT, BIT - 1
        .test_both 1, 0
21:     .after_left_one 1, 0
    .rept \bits - 2
        .later_bit 0
    .endr
        .later_bit 1
10:     .put_back T0, 40f
11:     subleq  =1 << BIT, T2
40:
.endm

# The compiler calls NAME_bN when it knows that R22 has no bit above N. The general routine tests for that.
.macro .export_with_variants name
    .irp bit, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30
        export  \name\()_b\bit
    .endr
        export  \name
.endm

        .text
        .export_with_variants __subleq_and
        subleq  T3, T3, .Lfind_common_bits

# a | b = a + b - (a & b)
        .export_with_variants __subleq_or
        clr     T3
        subleq  ONE, T3, .Lfind_common_bits

# a ^ b = a + b - 2 (a & b)
        .export_with_variants __subleq_xor
        clr     T3
        subleq  =2, T3, .Lfind_common_bits

# R21 & R22 = R20 - T2, where R20 has only the top bit. T3 is that value's factor in the sum above, or 0.
.Lfind_common_bits:
        neg     T0, R21
        neg     T1, R22
        clr     T2
        clr     R20
        clr     T4
        lower_top_bit T0, "addi T4, 1 << 31"
        lower_top_bit T1, "sub R20, T4"
        subleq  =-1 - (1 << 8), T1, 1f
        subleq  =1 << 8, T1
        truncate_lowered T0, 8
        jmp     .Lcommon_8
1:      subleq  =(1 << 8) - (1 << 16), T1, 2f
        subleq  =1 << 16, T1
        truncate_lowered T0, 16
        jmp     .Lcommon_16
2:      subleq  =1 << 16, T1
        fence   T0, MINUS_ONE
        .set    BIT, 31
    .rept 7
        .common_digit
    .endr
        .common_digit 3
        jmp     .Lfound_common_bits

        .set    BIT, 16
.Lcommon_16:
        .common_digit
        .common_digit
.Lcommon_8:
        .common_digit
        .common_digit
        clr     Z                       # so that the JIT's table does not depend on its old value
.Lfound_common_bits:
        fence   T0
        subleq  MINUS_ONE, T3, 1f
        sub     R20, T2
        ret
1:      neg     T0, R21
        sub     T0, R22
        sub     T0, T2
        subleq  MINUS_ONE, T3, 2f
        sub     R20, T0
        ret
2:      sub     T0, T2
        neg     R20, T0
        ret

.endif
