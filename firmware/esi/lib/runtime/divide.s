# R21 / R22. The remainder is returned in R22. The quotient is returned in R20, where the specification
# has it, and in R21, where compiled code looks for it.
# Dividing by zero gives a quotient of 0, and the dividend as the remainder.
#
# The divisor is doubled until it passes the dividend, and its multiples are then subtracted, largest first.
# So the time grows with the length of the quotient, and the JIT can compile each step to a select.

.ifndef DIVIDE_INCLUDED
.equ DIVIDE_INCLUDED, 1
.include "../macros.s"

.equ .Lcomplement, T14                  # -1 minus the remainder so far
.equ .Lsigns, T15                       # 1 to negate the quotient, 2 the remainder, and 3 both

.macro .for_each_level action, levels:vararg
    .irp level, \levels
        \action \level
    .endr
.endm

.macro .for_all_levels action
        .for_each_level \action, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
        .for_each_level \action, 16,17,18,19,20,21,22,23,24,25,26,27,28,29,30
.endm

# The register for minus the divisor << level. Twelve levels fit at once. The lowest of each twelve has a
# register to itself, and the rest are made again from it.
.macro .choose_register level
    .if \level % 12
        .set    .Lmultiple, T0 + 4 * (\level % 12 - 1)
    .else
        .set    .Lmultiple, T11 + 4 * (\level / 12)
    .endif
.endm

.macro .double_divisor level, if_top_bit=.+4
        .choose_register \level
        neg     .Lmultiple, R22
        subleq  .Lmultiple, R22, \if_top_bit
.endm

# R22 is the divisor << level, and R21 is 1 more than what that leaves of the dividend.
.macro .climb level
        subleq  R22, R21, .Ltop_level_\level
        .double_divisor \level
        .pushsection .text.top_level
.Ltop_level_\level:
        addi    R20, 1 << \level
        sub     .Lcomplement, R21
        sub     .Lcomplement, R22
        jmp     .Lbelow_\level
        .popsection
.endm

# The dividend has its top bit set, so it can be compared only with a multiple whose top bit is set too.
.macro .climb_to_top_bit level
        .double_divisor \level, .Ltop_bit_\level
        .pushsection .text.top_level
.Ltop_bit_\level:
        subleq  R21, R22, 1f
        sub     .Lcomplement, R21
        jmp     2f
1:      addi    R20, 2 << \level
        add     .Lcomplement, R22
2:      dec     .Lcomplement
        jmp     .Ltry_\level
        .popsection
.endm

.macro .try_multiple level
        .choose_register \level
.Ltry_\level:
        subleq  .Lcomplement, .Lmultiple, .Lbelow_\level
        neg     .Lcomplement, .Lmultiple
        addi    R20, 1 << \level
.Lbelow_\level:
.endm

.macro .remake_multiples lowest, levels:vararg
        .choose_register \lowest
        neg     R22, .Lmultiple
        sub     R22, .Lmultiple
        .for_each_level .double_divisor, \levels
.endm

# `negate` would change T15.
.macro .negate_by register, scratch
        neg     \scratch, \register
        mov     \register, \scratch
.endm

        .text
# Rounds toward zero, as C does.
        export  __subleq_sdivrem
        clr     .Lsigns
        blez    R21, 2f
        blez    R22, 1f
        jmp     .Lpositive
1:      inc     .Lsigns
        .negate_by R22, T0
        jmp     .Lunsigned
2:      .negate_by R21, T0
        addi    .Lsigns, 3
        bgtz    R22, .Lunsigned
        dec     .Lsigns
        .negate_by R22, T0
        jmp     .Lunsigned

        export  __subleq_udivrem
        clr     .Lsigns
.Lunsigned:
        blez    R22, .Lextreme_divisor
        blez    R21, .Lextreme_dividend
.Lpositive:
        clr     R20
        clr     .Lcomplement
        inc     R21
        subleq  R22, R21, .Lbelow_divisor
        .for_all_levels .climb

.Lextreme_dividend:
        clr     R20
        clr     .Lcomplement
        beqz    R21, .Ldividend_is_left
        .for_all_levels .climb_to_top_bit

        .for_each_level .try_multiple, 30,29,28,27,26,25,24
        .remake_multiples 12, 13,14,15,16,17,18,19,20,21,22,23
        .for_each_level .try_multiple, 23,22,21,20,19,18,17,16,15,14,13,12
        .remake_multiples 0, 1,2,3,4,5,6,7,8,9,10,11
        .for_each_level .try_multiple, 11,10,9,8,7,6,5,4,3,2,1,0
.Lcomplement_is_left:
        neg     R22, .Lcomplement
        dec     R22
.Lgive_signs:
        neg     T0, R20
        subleq  ZERO, .Lsigns, .Lgive_quotient
        subleq  ONE, .Lsigns, 1f
        .negate_by R22, T1
        subleq  ONE, .Lsigns, .Lgive_quotient
1:      mov     R20, T0
        neg     T0, R20
.Lgive_quotient:
        neg     R21, T0
        ret

.Lbelow_divisor:
        sub     .Lcomplement, R21
        sub     .Lcomplement, R22
        jmp     .Lcomplement_is_left

# The divisor is 0, or has its top bit set and goes in once at most.
.Lextreme_divisor:
        clr     R20
        beqz    R22, .Ldividend_is_left
        bgez    R21, .Ldividend_is_left
        subleq  R21, R22, 1f
.Ldividend_is_left:
        mov     R22, R21
        jmp     .Lgive_signs
1:      inc     R20
        .negate_by R22, T0
        jmp     .Lgive_signs

.endif
