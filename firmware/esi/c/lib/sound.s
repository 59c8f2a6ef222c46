# The sound card. C cannot reach it, as a store is two subtractions and the card would take both.

        .globl  __c_sound
        .pushsection .rodata
        .balign 4
__c_sound:
    .ifdef __sound_at
        .word   __sound_at
    .else
        .word   0
    .endif
        .popsection

        .text
# Subtracts R22 from the word at R21.
        export  __subleq_subtract
        subleq  R22, R21|I
        ret
