# Numbers that are held in a low and a high word.

.ifndef WIDE_PAIR_INCLUDED
.equ WIDE_PAIR_INCLUDED, 1
.include "../../macros.s"

.equ .LTOP_BIT, 1 << 31

# Calls a routine that returns with `jmp link|I`, so that RA need not be saved.
.macro .call_through link, target
        li      \link, .Lreturn\@
        jmp     \target
.Lreturn\@:
.endm

# Branches if left < right, as unsigned numbers.
.macro .branch_below left, right, label
        bltz    \left, .Lleft_is_high\@
        bltz    \right, \label
        jmp     .Lsame_half\@
.Lleft_is_high\@:
        bgez    \right, .Lnext\@
.Lsame_half\@:
        ble     \right, \left, .Lnext\@
        jmp     \label
.Lnext\@:
.endm

.macro .negate_pair low, high
        negate  \high
        beqz    \low, .Lnext\@
        negate  \low
        dec     \high
.Lnext\@:
.endm

.macro .double_pair low, high
        add     \high, \high
        bgez    \low, .Lno_carry\@
        inc     \high
.Lno_carry\@:
        add     \low, \low
.endm

        .text
# Ends a function whose result is in R22 and R23.
.Lreturn_pair:
        mov     R20, R21
        mov     R21|I, R22
        addi    R21, 4
        mov     R21|I, R23
        ret

.endif
