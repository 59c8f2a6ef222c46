# As C's memcpy, memmove and memset: R21 is the destination, which is also returned, and R23 counts bytes.
# Any address and length will do. The _aligned routines are for addresses that are known to be on words.
# No word is read that holds none of the block's bytes.

.ifndef MEMORY_INCLUDED
.equ MEMORY_INCLUDED, 1
.include "bytes.s"

# A block is a head of bytes up to a word boundary of the destination, whole words, and a tail of bytes. The
# byte routines preserve these registers.
.equ .Ldestination, T4                  # a word's address...
.equ .Ldestination_offset, T5           # ...and a byte in it
.equ .Lsource, T6
.equ .Lsource_offset, T7
.equ .Lcount, T8                        # minus the bytes that are left
.equ .Lresult, T9
.equ .Lreturn_address, T10
.equ .Lcarry, T11                       # minus the part of the last source word that is still to be stored
.equ .Lhas_carry, T12

.macro .take_arguments
        neg     .Lresult, R21
        neg     .Lreturn_address, RA
        neg     .Ldestination, .Lresult
        neg     .Lcount, R23
.endm

.macro .return_destination
        neg     R20, .Lresult
        neg     RA, .Lreturn_address
        ret
.endm

# Repeats a statement for as long as `bytes` are left.
.macro .for_each bytes, statement:vararg
        jmp     .Lcheck\@
.Lagain\@:
        \statement
.Lcheck\@:
        subleq  =-(\bytes), .Lcount, .Lagain\@
        subleq  =\bytes, .Lcount
.endm

.macro .for_head statement:vararg
.Lagain\@:
        blez    .Ldestination_offset, .Ldone\@
        subleq  MINUS_ONE, .Lcount, .Lmore\@
        jmp     .Lmemory_done
.Lmore\@:
        \statement
        jmp     .Lagain\@
.Ldone\@:
.endm

# Going down, the pointers stand just above what is copied next.
.macro .step_byte word, offset, direction
    .if \direction > 0
        subleq  =2, \offset, .Lsame_word\@
        addi    \word, 4
        addi    \offset, -4
.Lsame_word\@:
        addi    \offset, 3
    .else
        bgtz    \offset, .Lsame_word\@
        addi    \word, -4
        addi    \offset, 4
.Lsame_word\@:
        dec     \offset
    .endif
.endm

.macro .step_bytes direction, condition
    .if \condition
        .step_byte .Ldestination, .Ldestination_offset, \direction
        .step_byte .Lsource, .Lsource_offset, \direction
    .endif
.endm

.macro .step_word pointer, direction, condition=1
    .if \condition
        subleq  =-4 * (\direction), \pointer
    .endif
.endm

.macro .store_byte value
        neg     T0, .Ldestination_offset
        call    .Lstore_byte, .Ldestination, \value
.endm

.macro .copy_byte direction
        .step_bytes \direction, \direction < 0
        neg     T0, .Lsource_offset
        call    .Lload_byte, .Lsource
        .store_byte R20
        .step_bytes \direction, \direction > 0
.endm

.macro .copy_words count, direction
    .rept \count
        .step_word .Lsource, \direction, \direction < 0
        neg     T0, .Lsource|I
        .store_word \direction, T0
        .step_word .Lsource, \direction, \direction > 0
    .endr
.endm

.macro .store_word direction, negated
        .step_word .Ldestination, \direction, \direction < 0
        neg     .Ldestination|I, \negated
        .step_word .Ldestination, \direction, \direction > 0
.endm

# Rotates the source word right by `bytes`: T2 gets the bytes that move down, and T3 those that wrap round.
.macro .split_word bytes
        neg     T0, .Lsource|I
    .if \bytes > 1
        neg     T3, T0
        shift_left T3, 32 - 8 * \bytes
    .endif
        clr     T2
        take_bits T2, T0, 31, 8 * \bytes
    .if \bytes == 1                     # extracting one byte is quicker than so long a shift
        clr     T3
        take_bits T3, T0, 7, 0, 24, 7
    .endif
.endm

# Each destination word joins the `fresh` part of one source word and the `kept` part of the one before, so
# the first iteration stores nothing.
.macro .join_words bytes, direction, fresh, kept, done
.Lagain\@:
        .step_word .Lsource, \direction
        .split_word \bytes
        blez    .Lhas_carry, .Lfirst\@
        sub     .Lcarry, \fresh
        .store_word \direction, .Lcarry
.Lkeep\@:
        neg     .Lcarry, \kept
        subleq  =-4, .Lcount, .Lagain\@
        subleq  =4, .Lcount
        jmp     \done
.Lfirst\@:
        inc     .Lhas_carry
        jmp     .Lkeep\@
.endm

.macro .copy_block direction, fresh, kept, aligned
        .for_head .copy_byte \direction
        blez    .Lsource_offset, \aligned
        subleq  =-4, .Lcount, 1f
        subleq  =4, .Lcount
        jmp     2f
1:      subleq  =4, .Lcount
        clr     .Lhas_carry
        .step_word .Lsource, -(\direction)
        neg     T0, .Lsource_offset
        subleq  =-2, T0, 3f
        .join_words 1, \direction, \fresh, \kept, 2f
3:      subleq  MINUS_ONE, T0, 3f
        .join_words 2, \direction, \fresh, \kept, 2f
3:      .join_words 3, \direction, \fresh, \kept, 2f
\aligned:
        .for_each 32, .copy_words 8, \direction
        .for_each 4, .copy_words 1, \direction
2:      .for_each 1, .copy_byte \direction
        .return_destination
.endm

# Goes to `upward` unless the destination starts inside the source.
.macro .take_blocks upward
        .take_arguments
        mov     .Lsource, R22
        subleq  R22, R21, \upward
        subleq  R21, R23, \upward
        sub     .Ldestination, .Lcount
        sub     .Lsource, .Lcount
.endm

.macro .fill_byte
        .store_byte .Lsource
        .step_byte .Ldestination, .Ldestination_offset, 1
.endm

.macro .fill_words count
    .rept \count
        .store_word 1, T1
    .endr
.endm

.macro .add_to_each_byte
    .if DIGIT
        subleq  =-(DIGIT << BIT) * 0x01010101, T2
    .endif
.endm

        .text
        export  __subleq_memcpy_aligned, __subleq_memmove_aligned
        clr     .Ldestination_offset
        clr     .Lsource_offset
        .take_blocks .Lwords_upward
        jmp     .Lfrom_end

        export  __subleq_memcpy, __subleq_memmove
        .take_blocks .Lfrom_start
.Lfrom_end:
        call    .Lsplit_pointers
        .copy_block -1, T2, T3, .Lwords_downward
.Lfrom_start:
        call    .Lsplit_pointers
        .copy_block 1, T3, T2, .Lwords_upward

.Lsplit_pointers:
        split_address .Lsource, .Lsource_offset, T0
.Lsplit_destination:
        split_address .Ldestination, .Ldestination_offset, T0
        ret

        export  __subleq_memset_aligned
        .take_arguments
        clr     .Ldestination_offset
        jmp     1f

        export  __subleq_memset
        .take_arguments
        call    .Lsplit_destination
1:      neg     T0, R22
        truncate T0, 8
        neg     .Lsource, T0
        .for_head .fill_byte
        neg     T0, .Lsource
        clr     T2
        scan_digits T0, 7, 0, .add_to_each_byte
        neg     T1, T2
        .for_each 32, .fill_words 8
        .for_each 4, .fill_words 1
        .for_each 1, .fill_byte
.Lmemory_done:
        .return_destination

.endif
