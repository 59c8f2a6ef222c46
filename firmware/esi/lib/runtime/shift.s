# R20 = R21 shifted by R22 places: left (shl), right with zeros (srl), or right with its sign (sra).
# Beyond 31 places every bit is shifted out. NAME_N shifts by N places and ignores R22;
# of those, the left shifts take their value in R20, where compiled code puts it.

.ifndef SHIFT_INCLUDED
.equ SHIFT_INCLUDED, 1
.include "../digit_scan.s"

.macro .for_each_distance action:vararg
    .irp places, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        \action \places
    .endr
.endm

# A binary search for the distance, which is held 1 too high.
.macro .pick_of_2 amount, name, a, b
        subleq  =\amount, R22, \name\()_\a
        jmp     \name\()_\b
.endm

.macro .pick_of_8 amount, name, a, b, c, d, e, f, g, h
        subleq  =\amount, R22, 2f
        subleq  =2, R22, 1f
        .pick_of_2 1, \name, \g, \h
1:      .pick_of_2 -1, \name, \e, \f
2:      subleq  =-2, R22, 1f
        .pick_of_2 1, \name, \c, \d
1:      .pick_of_2 -1, \name, \a, \b
.endm

# Jumps to NAME_N for the distance N in R22.
.macro .pick_distance name, too_far
        subleq  =31, R22, 1f
        jmp     \too_far
1:      subleq  =-32, R22, \too_far
        subleq  =16, R22, 4f
        subleq  =8, R22, 3f
        .pick_of_8 4, \name, 24, 25, 26, 27, 28, 29, 30, 31
3:      .pick_of_8 -4, \name, 16, 17, 18, 19, 20, 21, 22, 23
4:      subleq  =-8, R22, 3f
        .pick_of_8 4, \name, 8, 9, 10, 11, 12, 13, 14, 15
3:      .pick_of_8 -4, \name, 0, 1, 2, 3, 4, 5, 6, 7
.endm

# With one return for all distances, the JIT makes the whole of a left shift a look-up and a multiply.
.macro .shift_left places
        export  __subleq_shl_\places
.Lshl_\places:
        shift_left R20, \places
        jmp     .Lshl_0
.endm

# Flipping the top bit makes a signed number an unsigned one that is 2^31 higher; T1 takes that off again.
.macro .shift_right places
        export  __subleq_sra_\places
.Lsra_\places:
        li      T0, 1 << 31
        li      T1, 1 << (31 - \places)
        jmp     1f
        export  __subleq_srl_\places
.Lsrl_\places:
        clr     T0
        clr     T1
1:      sub     T0, R21
        clr     R20
        take_bits R20, T0, 31, \places, short=1
        sub     R20, T1
        ret
.endm

        .text
        export  __subleq_shl
        mov     R20, R21
        .pick_distance .Lshl, .Lshifted_out
        export  __subleq_srl
        .pick_distance .Lsrl, .Lshifted_out
        export  __subleq_sra
        .pick_distance .Lsra, .Lsra_31
.Lsrl_0:
.Lsra_0:
        mov     R20, R21
.Lshl_0:
        ret
.Lshifted_out:
        clr     R20
        ret

        .for_each_distance .shift_left
        .for_each_distance .shift_right

.endif
