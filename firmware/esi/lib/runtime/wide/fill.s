# Stores R23 copies of the word or halfword in R22, from the address in R21 on. That address is returned.

.ifndef WIDE_FILL_INCLUDED
.equ WIDE_FILL_INCLUDED, 1
.include "../../bit_scan.s"
.include "../bytes.s"

# Fills whole words with minus T0, while R23 has `per_word` values left. R23 keeps the rest.
.macro .fill_runs words, per_word
        addi    R23, 1 - \words * \per_word
        blez    R23, .Lfilled\@
.Lrun\@:
    .rept \words
        neg     R21|I, T0
        addi    R21, 4
    .endr
        subleq  =\words * \per_word, R23, .Lfilled\@
        jmp     .Lrun\@
.Lfilled\@:
        addi    R23, \words * \per_word - 1
.endm

        .text
        export  __subleq_memset32
        mov     R20, R21
        neg     T0, R22
        .fill_runs 8, 1
        .fill_runs 1, 1
        ret

        export  __subleq_memset16
        push    RA, R21
        blez    R23, 2f
        keep_low_bits R22, 16
        mov     R24, R22
        mov     T0, R21
        keep_low_bits T0, 2, 30
        blez    T0, 1f
        push    R21
        call    __subleq_sh
        pop     R21
        addi    R21, 2
        dec     R23
1:      neg     T0, R24
        shli    T0, 16
        sub     T0, R24
        .fill_runs 8, 2
        .fill_runs 1, 2
        blez    R23, 2f
        call    __subleq_sh, R21, R24
2:      pop     RA, R20
        ret

.endif
