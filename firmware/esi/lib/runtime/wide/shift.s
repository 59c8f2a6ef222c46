# R22:R23 shifted by R24 places. Beyond 63 places every bit is shifted out.

.ifndef WIDE_SHIFT_INCLUDED
.equ WIDE_SHIFT_INCLUDED, 1
.include "split.s"

.equ .LMOST_DOUBLINGS, 24               # beyond which two splits are quicker

        .text
        export  __ashldi3
        bsign   R24, .Lpair_shifted_out, .Lreturn_pair, 1f
1:      bge     R24, =64, .Lpair_shifted_out
        blt     R24, =32, 2f
        mov     R23, R22
        clr     R22
        subleq  =32, R24, .Lreturn_pair
2:      bgt     R24, =.LMOST_DOUBLINGS, 4f
3:      .double_pair R22, R23
        loop    R24, 3b
        jmp     .Lreturn_pair
4:      li      T0, 32
        sub     T0, R24
        .split  R23, T0, 32
        mov     R23, .Llower_part
        .split  R22, T0, 32
        add     R23, .Lupper_part
        mov     R22, .Llower_part
        jmp     .Lreturn_pair

.Lpair_shifted_out:
        clr     R22
        subleq  R23, R23, .Lreturn_pair

# A negative number is the complement of its complement's shift.
.macro .complement_pair
    .irp word, R22, R23
        negate  \word
        dec     \word
    .endr
.endm

        export  __ashrdi3
        bgez    R23, .Lshift_in_zeros
        .complement_pair
        .call_through T1, .Lshift_pair_right
        .complement_pair
        jmp     .Lreturn_pair

        export  __lshrdi3
.Lshift_in_zeros:
        li      T1, .Lreturn_pair
.Lshift_pair_right:
        bsign   R24, 3f, T1|I, 1f
1:      bge     R24, =64, 3f
        blt     R24, =32, 2f
        mov     R22, R23
        clr     R23
        subleq  =32, R24, T1|I
2:      .split  R22, R24, 32
        mov     R22, .Lupper_part
        .split  R23, R24, 32
        add     R22, .Llower_part
        mov     R23, .Lupper_part
        jmp     T1|I
3:      clr     R22
        subleq  R23, R23, T1|I

.endif
