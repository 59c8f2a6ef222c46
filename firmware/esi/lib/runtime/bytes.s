# Bytes and halfwords at the address in R21. Loads fill R20's upper bits with zeros, and stores take the
# low bits of R22. The routines that end in _bN and _hN take the address of the word, and reach its part N.
# Of T0 to T15, these routines use only T0 to T3.

.ifndef BYTES_INCLUDED
.equ BYTES_INCLUDED, 1
.include "../digit_scan.s"

# Shifts T1 left unless T0, which is minus an offset, reaches `bytes`. The JIT makes a select of this,
# where a branch to the routine for the part would often be mispredicted.
.macro .raise_unless bytes
        subleq  =-\bytes, T0, 1f
        shift_left T1, 8 * \bytes
    .if \bytes > 1
        subleq  =\bytes, T0
    .endif
1:
.endm

.macro .load_part name, high, low
        export  \name
        neg     T1, R21|I
        .return_part \high, \low
.endm

.macro .return_part high, low
    .if \low
        clr     R20
        take_bits R20, T1, \high, \low
    .else
        scan_digits T1, 31, \high + 1
        neg     R20, T1
    .endif
        ret
.endm

# The word is changed in one subtraction, by the new part less the old, so an interrupt never sees it half
# done.
.macro .store_part name, high, low
        export  \name
    .if \high == 31 && \low == 16
        mov     T3, R22
        shift_left T3, 16
    .else
        neg     T0, R22
        truncate T0, \high - \low + 1
      .if \low
        clr     T3
        take_bits T3, T0, \high - \low, 0, \low, \high - \low
      .endif
    .endif
    .if \low
        neg     T1, R21|I
        clr     T0
        take_bits T0, T1, \high, \low, \low
        sub     T0, T3
    .else
        neg     T1, R21|I
        scan_digits T1, 31, \high + 1
        sub     T0, T1
    .endif
        sub     R21|I, T0
        ret
.endm

        .text
        export  __subleq_lb
        split_address R21, T1, T0
.Lload_byte:                            # of the word at R21, at minus the offset in T0
        neg     T1, R21|I
        .raise_unless 2
        .raise_unless 1
        .return_part 31, 24

        export  __subleq_lh
        split_address R21, T1, T0
        neg     T1, R21|I
        .raise_unless 2
        .return_part 31, 16

# Stores mostly go through memory in order, so here branches are predicted well, and take fewer instructions.
        export  __subleq_sb_nomask, __subleq_sb
        split_address R21, T1, T0
.Lstore_byte:                           # likewise
        subleq  =-2, T0, 1f
        subleq  ONE, T0, __subleq_sb_b1
        jmp     __subleq_sb_b0
1:      subleq  MINUS_ONE, T0, __subleq_sb_b3
        jmp     __subleq_sb_b2

        export  __subleq_sh
        split_address R21, T1, T0
        subleq  ONE, T1, __subleq_sh_h0
        jmp     __subleq_sh_h1

    .irp part, 0, 1, 2, 3
        .load_part  __subleq_lb_b\part, (8 * \part + 7), (8 * \part)
        .store_part __subleq_sb_b\part, (8 * \part + 7), (8 * \part)
    .endr
    .irp part, 0, 1
        .load_part  __subleq_lh_h\part, (16 * \part + 15), (16 * \part)
        .store_part __subleq_sh_h\part, (16 * \part + 15), (16 * \part)
    .endr

.endif
