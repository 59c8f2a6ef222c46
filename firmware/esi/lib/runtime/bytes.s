# Bytes and halfwords at the address in R21. Loads fill R20's upper bits with zeros, and stores take the
# low bits of R22. The routines that end in _bN and _hN take the address of the word, and reach its part N.

.ifndef BYTES_INCLUDED
.equ BYTES_INCLUDED, 1
.include "../bit_scan.s"

# Rounds R21 down to a word, and goes to the routine for the byte that it pointed at.
.macro .go_by_offset byte0, byte1, byte2, byte3
        mov     T0, R21
        keep_low_bits T0, 2, 30
        sub     R21, T0
        blez    T0, \byte0
        subleq  ONE, T0, \byte1
        subleq  ONE, T0, \byte2
        jmp     \byte3
.endm

.macro .load_part name, high, low
        export  \name
        mov     T0, R21|I
        clr     R20
        add_bits R20, T0, \high, \low
        ret
.endm

# The word changes by the new part less the old one.
.macro .store_part name, high, low
        export  \name
        mov     T0, R21|I
        clr     T1
        add_bits T1, T0, \high, \low, \low
        clr     T0
        add_bits T0, R22, \high - \low, 0, \low
        sub     T1, T0
        sub     R21|I, T1
        ret
.endm

        .text
        export  __subleq_lb
        .go_by_offset __subleq_lb_b0, __subleq_lb_b1, __subleq_lb_b2, __subleq_lb_b3
        export  __subleq_sb_nomask, __subleq_sb
        .go_by_offset __subleq_sb_b0, __subleq_sb_b1, __subleq_sb_b2, __subleq_sb_b3
        export  __subleq_lh
        .go_by_offset __subleq_lh_h0, __subleq_lh_h0, __subleq_lh_h1, __subleq_lh_h1
        export  __subleq_sh
        .go_by_offset __subleq_sh_h0, __subleq_sh_h0, __subleq_sh_h1, __subleq_sh_h1

    .irp part, 0, 1, 2, 3
        .load_part  __subleq_lb_b\part, 8 * \part + 7, 8 * \part
        .store_part __subleq_sb_b\part, 8 * \part + 7, 8 * \part
    .endr
    .irp part, 0, 1
        .load_part  __subleq_lh_h\part, 16 * \part + 15, 16 * \part
        .store_part __subleq_sh_h\part, 16 * \part + 15, 16 * \part
    .endr

.endif
