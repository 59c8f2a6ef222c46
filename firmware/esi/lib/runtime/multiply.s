# Products, by Horner's rule on the hexadecimal digits of R22. The time follows the length of its magnitude.

.ifndef MULTIPLY_INCLUDED
.equ MULTIPLY_INCLUDED, 1
.include "../digit_scan.s"

.macro .join word, negated, digits
    .if \digits >> DIGIT & 1
        subleq  \negated, \word
    .endif
.endm

# sum = (sum << DIGIT_BITS) + DIGIT * factor, given minus the factor, for a digit of three or four bits. The
# sum and -Z are added to each other, as in shift_left. A factor that is added between two steps ends up
# multiplied by the weight noted there. Each mask has a bit for each digit that needs that weight.
.macro .add_multiple sum, negated
        subleq  Z, Z
    .if DIGIT_BITS == 4
        .join   \sum, \negated, 0xe000  # 16
        subleq  \sum, Z
        .join   \sum, \negated, 0x1ff0  # 9
        subleq  \sum, Z
        .join   \sum, \negated, 0x180c  # 2
        subleq  Z, \sum
        .join   Z, \negated, 0x0010     # -5
        subleq  Z, \sum
        .join   Z, \negated, 0x60e0     # -3
        subleq  Z, \sum
        .join   Z, \negated, 0x8120     # -1
        subleq  \sum, Z
        subleq  Z, \sum
        .join   \sum, \negated, 0x548a  # 1
    .else
        subleq  \sum, Z
        .join   \sum, \negated, 0xf0    # 5
        subleq  \sum, Z
        .join   \sum, \negated, 0x8c    # 2
        subleq  Z, \sum
        .join   Z, \negated, 0x10       # -1
        subleq  \sum, Z
        subleq  Z, \sum
        .join   \sum, \negated, 0x4a    # 1
    .endif
.endm

        .text
# R20 = R21 * R22
        export  __subleq_mul
        clr     R20
        neg     T0, R21
        neg     T1, R22
        blez    T1, 1f
        mov     T0, R21                 # a * b = -a * -b
        mov     T1, R22
1:      subleq  ONE, T1, 2f
        neg     R20, T0                 # R22 is 0x80000000
        shift_left R20, 31
        ret
2:      scan_lowered T1, 30, 0, ".add_multiple R20, T0", 1
        ret

# R20 = the high word of R21 * R22, and R21 = the low word. Both routines multiply magnitudes, by halves.
# Neither half of a magnitude is above 2^16, nor an upper one above 2^15, so no sum below overflows.
.equ .Lsign, T4                         # of the product: 1 or -1
.equ .Lupper_sum, T5
.equ .Llower_sum, T6
# These are held negated.
.equ .Lleft, T0
.equ .Lright, T1
.equ .Lleft_upper, T2
.equ .Lexcess, T3                       # of an unsigned product's high word over the signed one's
.equ .Lhigh, T7                         # the product's parts, with weights 2^32, 2^16 and 1
.equ .Lmiddle, T8
.equ .Llow, T9

.macro .add_to_both
        .add_multiple .Lupper_sum, .Lleft_upper
        .add_multiple .Llower_sum, .Lleft
.endm

.macro .start_product
        neg     .Lleft, R21
        neg     .Lright, R22
        clr     .Lexcess
        li      .Lsign, 1
.endm

# 0x80000000 is its own magnitude, and counts as positive here.
        export  __subleq_mulhu
        .start_product
        blez    .Lleft, 1f
        mov     .Lleft, R21
        sub     .Lexcess, R22
        subleq  =2, .Lsign
1:      blez    .Lright, .Lmultiply_magnitudes
        mov     .Lright, R22
        sub     .Lexcess, R21
        negate  .Lsign
        jmp     .Lmultiply_magnitudes

        export  __subleq_mulh
        .start_product
        subleq  ZERO, R21, 2f
1:      subleq  ZERO, R22, 3f
        jmp     .Lmultiply_magnitudes
2:      mov     .Lleft, R21
        subleq  =2, .Lsign
        jmp     1b
3:      mov     .Lright, R22
        negate  .Lsign

.Lmultiply_magnitudes:
        clr     .Lmiddle
        take_bits .Lmiddle, .Lleft, 31, 16, short=1
        neg     .Lleft_upper, .Lmiddle
        clr     .Lupper_sum
        clr     .Llower_sum
        subleq  ONE, .Lright, 1f
        sub     .Lupper_sum, .Lleft_upper       # the right magnitude is 2^31
        sub     .Llower_sum, .Lleft
        shift_left .Lupper_sum, 15
        shift_left .Llower_sum, 15
        clr     .Lright
        jmp     2f
1:      scan_lowered .Lright, 30, 16, .add_to_both, 1
2:      neg     .Lhigh, .Lupper_sum
        neg     .Lmiddle, .Llower_sum
        clr     .Lupper_sum
        clr     .Llower_sum
        scan_digits .Lright, 15, 0, .add_to_both, 1
        sub     .Lmiddle, .Lupper_sum
        neg     .Llow, .Llower_sum
        blez    .Lsign, 3f
4:      clr     .Llower_sum
        take_bits .Llower_sum, .Llow, 31, 16
        sub     .Lmiddle, .Llower_sum
        neg     R21, .Lmiddle
        shift_left R21, 16
        sub     R21, .Llow
        clr     R20
        take_bits R20, .Lmiddle, 31, 16
        sub     R20, .Lhigh
        blez    .Lsign, 6f
5:      fence   .Lmiddle
        sub     R20, .Lexcess
        ret

# Adding 2^32 - 1 to a product rounds its high word up, so that the words can be negated one by one.
3:      subleq  =0xffff, .Llow
        subleq  =0xffff, .Lmiddle
        jmp     4b
6:      negate  R20
        inc     R21
        negate  R21
        jmp     5b

.endif
