# Benchmark workload: multiplication and division.

.ifndef ROUNDS
.equ ROUNDS, 800
.endif
.include "lib/workload.s"

.equ ORDER, 8                           # of the matrices

        array   left_matrix, ORDER * ORDER
        array   right_matrix, ORDER * ORDER

        .text
        function round, R3, R4
        li      R3, 12
1:      call    random_word
        mov     R4, R20
        call    random_word
        call    greatest_common_divisor, R20, R4
        tally   R20
        call    digit_sum, R4
        tally   R20
        call    random_below, =40000
        mov     R4, R20
        addi    R4, 3
        call    power_modulo, R3, R4, R4
        tally   R20
        call    square_root, R4
        tally   R20
        loop    R3, 1b
        call    fill_matrix, =left_matrix
        call    fill_matrix, =right_matrix
        call    multiply_matrices
        endfunction

# Euclid's algorithm on two unsigned numbers.
        function greatest_common_divisor, R3, R4, R5
        mov     R3, R21
        mov     R4, R22
1:      beqz    R4, 2f
        remainder R5, udivrem, R3, R4
        mov     R3, R4
        mov     R4, R5
        jmp     1b
2:      mov     R20, R3
        endfunction

# The sum of a signed number's decimal digits, with its sign.
        function digit_sum, R3, R4
        mov     R3, R21
        clr     R4
1:      quotient R3, sdivrem, R3, =10
        add     R4, R22
        bnez    R3, 1b
        mov     R20, R4
        endfunction

# power_modulo(base, exponent, modulus), by repeated squaring.
        function power_modulo, R3, R4, R5, R6
        mov     R3, R21
        mov     R4, R22
        mov     R5, R23
        li      R6, 1
1:      quotient R4, sdivrem, R4, =2
        blez    R22, 2f
        compute R6, mul, R6, R3
        remainder R6, sdivrem, R6, R5
2:      compute R3, mul, R3, R3
        remainder R3, sdivrem, R3, R5
        bgtz    R4, 1b
        mov     R20, R6
        endfunction

# The square root of R21 to two decimal places, by Newton's method.
        function square_root, R3, R4, R5
        compute R3, mul, R21, =10000
        mov     R5, R3
1:      mov     R4, R5
        quotient R5, udivrem, R3, R4
        add     R5, R4
        quotient R5, udivrem, R5, =2
        blt     R5, R4, 1b
        mov     R20, R4
        endfunction

        function fill_matrix, R3, R4
        mov     R3, R21
        li      R4, ORDER * ORDER
1:      call    random_below, =2001
        addi    R20, -1000
        mov     R3|I, R20
        addi    R3, 4
        loop    R4, 1b
        endfunction

# Adds each element of the matrix product, scaled down, to the checksum.
        function multiply_matrices, R3, R4, R5, R6, R7, R8
        clr     R3                      # row
1:      clr     R4                      # column
2:      compute R6, mul, R3, =4 * ORDER
        addi    R6, left_matrix
        element R7, right_matrix, R4
        clr     R8
        li      R5, ORDER
3:      call    __subleq_mul, R6|I, R7|I
        add     R8, R20
        addi    R6, 4
        addi    R7, 4 * ORDER
        loop    R5, 3b
        quotient R8, sdivrem, R8, =1000
        tally   R8
        inc     R4
        blt     R4, =ORDER, 2b
        inc     R3
        blt     R3, =ORDER, 1b
        endfunction
