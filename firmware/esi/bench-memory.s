# Benchmark workload: loads and stores of words, halfwords and bytes, block moves, and recursion.

.ifndef ROUNDS
.equ ROUNDS, 60
.endif
.include "lib/workload.s"

.equ COUNT, 2048                        # of the numbers that are sorted, and of the tree's nodes
.equ SIEVE_BYTES, 4096
.equ BLOCK_BYTES, 256 << 10

# A node of the search tree
.equ KEY, 0
.equ LEFT, 4
.equ RIGHT, 8
.equ NODE_BYTES, 12

        array   numbers, COUNT
        array   nodes, COUNT * NODE_BYTES / 4
        array   sieve, SIEVE_BYTES / 4
        array   block, 2 * BLOCK_BYTES / 4

        .text
        function round
        call    fill_numbers
        call    build_tree
        call    walk_tree, =nodes, ZERO
        call    quicksort, =numbers, =numbers + 4 * (COUNT - 1)
        call    sift_primes
        call    shuffle_block
        endfunction

        function fill_numbers, R3, R4
        li      R3, numbers
        li      R4, COUNT
1:      call    random_word
        compute R3|I, srl_12, R20
        addi    R3, 4
        loop    R4, 1b
        endfunction

# Inserts the numbers into a binary search tree, whose root is the first node.
        function build_tree, R3, R4, R5, R6, R7
        call    __subleq_memset, =nodes, ZERO, =COUNT * NODE_BYTES
        mov     nodes + KEY, numbers
        li      R3, numbers + 4
        li      R4, nodes + NODE_BYTES
        li      R5, COUNT - 1
1:      sw      R3|I, R4, KEY
        li      R6, nodes
2:      lw      R7, R6, KEY
        addi    R6, LEFT
        blt     R3|I, R7, 3f
        addi    R6, RIGHT - LEFT
3:      beqz    R6|I, 4f
        mov     R6, R6|I
        jmp     2b
4:      mov     R6|I, R4
        addi    R3, 4
        addi    R4, NODE_BYTES
        loop    R5, 1b
        endfunction

# walk_tree(node, depth) adds each key and its depth to the checksum, in order.
        function walk_tree, R3, R4, R5
        beqz    R21, 1f
        mov     R3, R21
        mov     R4, R22
        inc     R4
        lw      R21, R3, LEFT
        call    walk_tree, R21, R4
        lw      R5, R3, KEY
        add     R5, R4
        tally   R5
        lw      R21, R3, RIGHT
        call    walk_tree, R21, R4
1:      endfunction

# quicksort(first, last): both point at words.
        function quicksort, R3, R4, R5, R6, R7, R8
        bge     R21, R22, 5f
        mov     R3, R21
        mov     R4, R22
        mov     R5, R21
        mov     R6, R22
        mov     R7, R3|I                # the pivot
        addi    R5, -4
        addi    R6, 4
1:      addi    R5, 4
        blt     R5|I, R7, 1b
2:      addi    R6, -4
        bgt     R6|I, R7, 2b
        bge     R5, R6, 4f
        mov     R8, R5|I
        mov     R5|I, R6|I
        mov     R6|I, R8
        jmp     1b
4:      call    quicksort, R3, R6
        addi    R6, 4
        call    quicksort, R6, R4
5:      endfunction

# The sieve of Eratosthenes, with a byte for each number.
        function sift_primes, R3, R4
        call    __subleq_memset, =sieve, ONE, =SIEVE_BYTES
        li      R3, 2
1:      mov     R4, R3
        addi    R4, sieve
        call    __subleq_lb, R4
        beqz    R20, 3f
        tally   R3
2:      add     R4, R3
        bge     R4, =sieve + SIEVE_BYTES, 3f
        call    __subleq_sb, R4, ZERO
        jmp     2b
3:      inc     R3
        blt     R3, =SIEVE_BYTES, 1b
        endfunction

# Moves the sorted numbers about in a large block, then samples and changes it by halfwords.
        function shuffle_block, R3, R4, R5
        call    __subleq_memcpy, =block, =numbers, =4 * COUNT
        call    __subleq_memmove, =block + 4 * COUNT + 4, =block, =BLOCK_BYTES
        call    __subleq_memcpy_aligned, =block + BLOCK_BYTES, =block, =BLOCK_BYTES
        call    __subleq_memmove, =block + 2, =block + 1027, =1000
        li      R3, block
        li      R4, 1024
1:      call    __subleq_lh, R3
        mov     R5, R20
        tally   R5
        add     R5, R4
        call    __subleq_sh, R3, R5
        addi    R3, 2 * 251
        loop    R4, 1b
        endfunction
