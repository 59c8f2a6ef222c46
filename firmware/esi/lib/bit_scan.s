# Extracts the bits of a word, at about one instruction for each bit.

.ifndef BIT_SCAN_INCLUDED
.equ BIT_SCAN_INCLUDED, 1
.include "macros.s"

# Goes through the bits of `value` from `high` down to `low`, and leaves only the lower bits in it.
# No bit above `high` may be set. The statement `on_one` runs for each bit that is set. `before_bit`
# runs ahead of every bit that comes after the first set one. Both find the bit's number in BIT.
#
# This works like non-restoring division. A bit is tested by subtracting its weight. If the bit was 0, the
# subtraction is not undone: the next test adds its weight instead. So one code path follows a 1 and another a
# 0, and a third skips leading zeros. The value is held 1 too high, because SUBLEQ branches on 0 or less. The
# macro uses the labels 90 to 93.
.macro scan_bits value:req, high:req, low:req, on_one, before_bit
        .set    BIT, \high
    .if BIT == 31
        bltz    \value, .Ltop_bit\@
        subleq  =0x7fffffff, \value, 92f
.Ltop_bit\@:
        subleq  =0x7fffffff, \value
        \on_one
        .set    BIT, 30
    .else
        subleq  =(2 << BIT) - 1, \value, 92f
    .endif
    .rept BIT - (\low) + 1
        .pushsection .text.after_zero
92:
      .ifnb \before_bit
        subleq  =-(1 << BIT), \value, 92f
        jmp     90f
      .endif
91:     \before_bit
        subleq  =-(1 << BIT), \value, 91f
        jmp     90f
        .popsection
        \before_bit
        subleq  =1 << BIT, \value, 91f
90:     \on_one
        .set    BIT, BIT - 1
    .endr
        .pushsection .text.after_zero
91:
92:     addi    \value, 1 << (\low)
        jmp     93f
        .popsection
93:     dec     \value
.endm

# dest += bits `high` to `low` of `value`, moved so that bit `low` lands on bit `place`.
# `value` keeps only its bits below `low`. No bit above `top` may be set.
.macro add_bits dest:req, value:req, high:req, low:req, place=0, top=31
        scan_bits \value, \top, \low, ".add_weight \dest, \high, (\place)-(\low)"
.endm

.macro .add_weight dest, high, shift
    .if BIT <= (\high)
        addi    \dest, 1 << (BIT + (\shift))
    .endif
.endm

# value &= 2^count - 1
.macro keep_low_bits value:req, count:req, top=31
        scan_bits \value, \top, \count
.endm

.endif
