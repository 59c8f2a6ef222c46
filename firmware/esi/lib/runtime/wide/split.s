# Shifts a word right and left at once, by a variable distance. Each bit that is set adds a weight to each
# result. Two pointers read those weights from a table of powers of two.

.ifndef WIDE_SPLIT_INCLUDED
.equ WIDE_SPLIT_INCLUDED, 1
.include "pair.s"

.equ .Lsplit_value, T9                  # negated
.equ .Lupper_weight, T10
.equ .Llower_weight, T11
.equ .Lupper_part, T12
.equ .Llower_part, T13

# Upper part = value >> places, and lower part = value << (width - places), for places from 0 to width.
# The width is 32, or 30 for a limb. Changes T9 to T15.
.macro .split value, places, width
        neg     .Lsplit_value, \value
        li      .Lupper_weight, .Lminus_powers + 4 * (\width - 1)
    .rept 4
        sub     .Lupper_weight, \places
    .endr
        .call_through T14, .Lsplit_\width
.endm

.macro .start_split width
        clr     .Lupper_part
        clr     .Llower_part
        beqz    .Lsplit_value, T14|I
        mov     .Llower_weight, .Lupper_weight
        addi    .Llower_weight, 4 * \width
.endm

.macro .add_both_weights
        sub     .Lupper_part, .Lupper_weight|I
        sub     .Llower_part, .Llower_weight|I
.endm

.macro .next_weights
        addi    .Lupper_weight, -4
        addi    .Llower_weight, -4
.endm

.macro .split_bits high, low
        .set    .Lsplit_bit, \high
    .rept \high - \low + 1
        subleq  =-(1 << .Lsplit_bit), .Lsplit_value, 1f
        subleq  =1 << .Lsplit_bit, .Lsplit_value, 2f
1:      .add_both_weights
2:      .next_weights
        .set    .Lsplit_bit, .Lsplit_bit - 1
    .endr
.endm

        .text
.Lsplit_30:
        .start_split 30
        jmp     .Lsplit_limb

.Lsplit_32:
        .start_split 32
        neg     T15, .Lsplit_value
        bgez    T15, 1f
        addi    .Lsplit_value, .LTOP_BIT
        .add_both_weights
1:      .next_weights
        .split_bits 30, 30
.Lsplit_limb:
        .split_bits 29, 0
        jmp     T14|I

        .pushsection .rodata
        .balign 4
        .fill   32, 4, 0
.Lminus_powers:
        .set    .Lsplit_bit, 0
    .rept 32
        .word   -(1 << .Lsplit_bit)
        .set    .Lsplit_bit, .Lsplit_bit + 1
    .endr
        .fill   32, 4, 0
        .popsection

.endif
