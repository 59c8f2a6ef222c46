# Benchmark workload: and, or, xor and shifts.

.ifndef ROUNDS
.equ ROUNDS, 800
.endif
.include "lib/workload.s"

        variable xorshift_state, 0x2545f491
        variable crc, -1

        .text
        function round, R3, R4, R5
        li      R3, 24
1:      call    xorshift
        mov     R4, R20
        call    update_crc, R4
        call    count_ones, R4
        mov     R5, R20
        tally   R5
        call    rotate_left, R4, R5
        call    reverse_bits, R20
        tally   R20
        call    mix, R4, crc, checksum
        tally   R20
        loop    R3, 1b
        endfunction

# R20 = the next word from Marsaglia's generator
        function xorshift, R3
        mov     R3, xorshift_state
        mov     R20, R3
        call    __subleq_shl_13
        compute R3, xor, R20, R3
        call    __subleq_srl_17, R3
        compute R3, xor, R20, R3
        call    __subleq_shl_5          # R20 still holds R3
        compute R3, xor, R20, R3
        mov     xorshift_state, R3
        endfunction

# Feeds a word to CRC-32, a bit at a time.
        function update_crc, R3, R4, R5
        compute R3, xor, R21, crc
        li      R4, 32
1:      compute R5, and_b0, R3, ONE
        compute R3, srl_1, R3
        beqz    R5, 2f
        compute R3, xor, R3, =0xedb88320
2:      loop    R4, 1b
        mov     crc, R3
        endfunction

# Clears the lowest set bit until none is left.
        function count_ones, R3, R4
        mov     R3, R21
        clr     R4
1:      beqz    R3, 2f
        mov     R22, R3
        dec     R22
        compute R3, and, R3, R22
        inc     R4
        jmp     1b
2:      mov     R20, R4
        endfunction

# rotate_left(value, places)
        function rotate_left, R3, R4, R5
        mov     R3, R21
        compute R4, and_b4, R22, =31
        compute R5, shl, R3, R4
        neg     R21, R4
        compute R4, and_b4, R21, =31
        call    __subleq_srl, R3, R4
        call    __subleq_or, R20, R5
        endfunction

# R3 = R3 with each group of bits under `mask` swapped with its neighbour
.macro swap_groups places, mask
        call    __subleq_srl_\places, R3
        compute R4, and, R20, =\mask
        call    __subleq_and, R3, =\mask
        call    __subleq_shl_\places
        compute R3, or, R20, R4
.endm

        function reverse_bits, R3, R4
        mov     R3, R21
        swap_groups 1, 0x55555555
        swap_groups 2, 0x33333333
        swap_groups 4, 0x0f0f0f0f
        swap_groups 8, 0x00ff00ff
        swap_groups 16, 0x0000ffff
        endfunction

# mix(a, b, c): four steps of a typical hash function.
        function mix, R3, R4, R5, R6, R7
        mov     R3, R21
        mov     R4, R22
        mov     R5, R23
        li      R7, 4
1:      compute R6, xor, R4, R5         # a chooses between b and c
        compute R6, and, R6, R3
        compute R6, xor, R6, R5
        call    __subleq_sra, R3, R7
        add     R6, R20
        mov     R5, R4
        mov     R4, R3
        call    rotate_left, R6, =7
        add     R3, R20
        loop    R7, 1b
        mov     R20, R3
        endfunction
