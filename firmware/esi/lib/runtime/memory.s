# As C's memcpy, memmove and memset: R21 is the destination, which is also returned, and R23 counts bytes.
# Any address and length will do. The _aligned routines are for addresses that are known to be on words.

.ifndef MEMORY_INCLUDED
.equ MEMORY_INCLUDED, 1
.include "bytes.s"

# A block is a head of bytes up to a word's start, whole words, and a tail of bytes.
# These registers outlive calls to the routines for bytes, which use only T0 and T1.
.equ .Ldestination, T4
.equ .Lsource, T5
.equ .Lhead, T6
.equ .Lwhole, T7                        # in bytes, like the other two
.equ .Ltail, T8
.equ .Lresult, T9
.equ .Lreturn_address, T10

.macro .take_arguments
        mov     .Ldestination, R21
        mov     .Lsource, R22
        neg     .Lresult, R21
        neg     .Lreturn_address, RA
        clr     .Lhead
.endm

# The head is what separates the destination from the next word, if the block is that long.
.macro .measure_head
        keep_low_bits R21, 2, 30
        blez    R21, .Lmeasured\@
        li      .Lhead, 4
        sub     .Lhead, R21
        ble     .Lhead, R23, .Lmeasured\@
        mov     .Lhead, R23
.Lmeasured\@:
.endm

.macro .measure_rest
        sub     R23, .Lhead
        mov     .Lwhole, R23
        keep_low_bits R23, 2, 30
        mov     .Ltail, R23
        sub     .Lwhole, .Ltail
.endm

# Going down, the pointers stand just above what is copied next.
.macro .advance step, condition
    .if \condition
        addi    .Ldestination, \step
        addi    .Lsource, \step
    .endif
.endm

.macro .copy_bytes count, step
        blez    \count, 2f
1:      .advance \step, \step < 0
        call    __subleq_lb, .Lsource
        call    __subleq_sb, .Ldestination, R20
        .advance \step, \step > 0
        loop    \count, 1b
2:
.endm

.macro .copy_words step
        blez    .Lwhole, 2f
1:      .advance \step, \step < 0
        mov     .Ldestination|I, .Lsource|I
        .advance \step, \step > 0
        subleq  =4, .Lwhole, 2f
        jmp     1b
2:
.endm

.macro .fill_bytes count
        blez    \count, 2f
1:      call    __subleq_sb, .Ldestination, .Lsource
        inc     .Ldestination
        loop    \count, 1b
2:
.endm

        .text
        export  __subleq_memcpy, __subleq_memmove
        .take_arguments
        sub     R22, R21
        keep_low_bits R22, 2
        blez    R22, 1f
        mov     .Lhead, R23             # the words do not line up, so all of it goes by bytes
        jmp     .Lmove
1:      .measure_head
        jmp     .Lmove

        export  __subleq_memcpy_aligned, __subleq_memmove_aligned
        .take_arguments
.Lmove: mov     T0, R23
        .measure_rest
        bgt     .Ldestination, .Lsource, .Lmove_from_end
        .copy_bytes .Lhead, 1
        .copy_words 4
        .copy_bytes .Ltail, 1
        jmp     .Lmemory_done
.Lmove_from_end:
        add     .Ldestination, T0
        add     .Lsource, T0
        .copy_bytes .Ltail, -1
        .copy_words -4
        .copy_bytes .Lhead, -1
        jmp     .Lmemory_done

        export  __subleq_memset
        .take_arguments
        .measure_head
        jmp     .Lset

        export  __subleq_memset_aligned
        .take_arguments
.Lset:  .measure_rest
        .fill_bytes .Lhead
        blez    .Lwhole, 2f
        keep_low_bits .Lsource, 8
        mov     T0, .Lsource
        muli    T0, 0x01010101
        neg     T1, T0
1:      neg     .Ldestination|I, T1
        addi    .Ldestination, 4
        subleq  =4, .Lwhole, 2f
        jmp     1b
2:      .fill_bytes .Ltail
.Lmemory_done:
        neg     R20, .Lresult
        neg     RA, .Lreturn_address
        ret

.endif
