# R20 = R21 shifted by R22 places: left (shl), right with zeros (srl), or right with its sign (sra).
# Beyond 31 places every bit is shifted out. NAME_N shifts by N places and ignores R22;
# of those, the left shifts take their value in R20, where compiled code puts it.

.ifndef SHIFT_INCLUDED
.equ SHIFT_INCLUDED, 1
.include "../bit_scan.s"

.macro .for_each_distance action:vararg
    .irp places, 31,30,29,28,27,26,25,24,23,22,21,20,19,18,17,16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1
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
        mov     R20, R21
        neg     T1, R22
        element T0, 3f, T1
        mov     T0, T0|I
        jmp     T0|I
        .for_each_distance .table_entry \name,
3:
.endm

.macro .shift_left places
        export  __subleq_shl_\places
        add     R20, R20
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

# Each left shift runs on into the next shorter one.
        .for_each_distance .shift_left
        ret

        .for_each_distance .shift_right

.endif
