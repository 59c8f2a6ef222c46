# R20 = R21 shifted by R22 places: left (shl), right with zeros (srl), or right with its sign (sra).
# Beyond 31 places every bit is shifted out. NAME_N shifts by N places and ignores R22.

.ifndef SHIFT_INCLUDED
.equ SHIFT_INCLUDED, 1
.include "../bit_scan.s"

.macro .for_each_distance action:vararg
    .irp places, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        \action \places
    .endr
.endm

.macro .table_entry name, places
        .word   \name\()_\places
.endm

# Jumps to the routine for the distance in R22.
.macro .general_shift name, too_far
        export  \name
        bsign   R22, \too_far, .Lunshifted, 1f
1:      bgt     R22, =31, \too_far
        element T0, 2f - 4, R22
        mov     T0, T0|I
        jmp     T0|I
2:      .for_each_distance .table_entry \name,
.endm

.macro .shift_left places
        export  __subleq_shl_\places
        mov     R20, R21
        jmp     .Ldoubled - 36 * \places
.endm

# The sign's copies add up to a negative weight for the place just above the result's top bit.
.macro .shift_right places
        export  __subleq_sra_\places
        bgez    R21, 1f
        li      R20, -(1 << (32 - \places))
        jmp     2f
        export  __subleq_srl_\places
1:      clr     R20
2:      add_bits R20, R21, 31, \places
        ret
.endm

        .text
        .general_shift __subleq_shl, .Lshifted_out
        .general_shift __subleq_srl, .Lshifted_out
        .general_shift __subleq_sra, __subleq_sra_31
.Lunshifted:
        mov     R20, R21
        ret
.Lshifted_out:
        clr     R20
        ret

        .for_each_distance .shift_left
# Each doubling is three instructions, or 36 bytes.
double_repeatedly:
        shli    R20, 31
.Ldoubled:
        ret

        .for_each_distance .shift_right

.endif
