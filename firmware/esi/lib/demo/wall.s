# The wall of bricks. Its cells are powers of two in size, so that a pixel's cell is a few of its bits.

.equ BRICK_WIDTH_BITS, 6
.equ BRICK_HEIGHT_BITS, 4
.equ BRICK_WIDTH, 1 << BRICK_WIDTH_BITS
.equ BRICK_HEIGHT, 1 << BRICK_HEIGHT_BITS
.equ WALL_ROWS, 8
.equ WALL_TOP, FIELD_TOP + 56
.equ WALL_BOTTOM, WALL_TOP + WALL_ROWS * BRICK_HEIGHT

# What each cell's brick is worth, or 0. A row has room for 16 cells.
        array   wall, 16 * WALL_ROWS
        variable bricks_left

        .pushsection .rodata
row_colours:
        .word   0xe0405e, 0xf2703f, 0xffb733, 0xc8d94a, 0x4cc98a, 0x37bfd4, 0x4f9dff, 0x8f7bf2
        .popsection

        .text
# find_cell(x, y) returns the cell's address, and its top left pixel in R21 and R22.
find_cell:
        mov     T0, R21
        addi    T0, -FIELD_LEFT
        mov     T1, R22
        addi    T1, -WALL_TOP
        li      R20, wall
        add_bits R20, T0, 9, BRICK_WIDTH_BITS, 2, 9
        add_bits R20, T1, 9, BRICK_HEIGHT_BITS, 6, 9
        sub     R21, T0
        sub     R22, T1
        ret

        function build_wall, R3, R4, R5, R6
        clr     bricks_left
        li      R4, WALL_TOP
        li      R5, row_colours
        li      R6, WALL_ROWS
1:      mov     INK, R5|I
        li      R3, FIELD_LEFT
2:      call    find_cell, R3, R4
        mov     R20|I, R6
        inc     bricks_left
        inc     R21
        inc     R22
        call    fill_rectangle, R21, R22, =BRICK_WIDTH - 2, =BRICK_HEIGHT - 2
        addi    R3, BRICK_WIDTH
        blt     R3, =FIELD_RIGHT, 2b
        addi    R4, BRICK_HEIGHT
        addi    R5, 4
        loop    R6, 1b
        endfunction

# break_bricks(x, y) removes the bricks under the corners of a ball there, and returns their worth.
        function break_bricks, R3, R4, R5
        clr     R5
        bge     R22, =WALL_BOTTOM, 1f
        mov     R3, R21
        mov     R4, R22
        call    break_brick, R3, R4
        addi    R3, BALL_SIZE - 1
        call    break_brick, R3, R4
        addi    R4, BALL_SIZE - 1
        call    break_brick, R3, R4
        addi    R3, 1 - BALL_SIZE
        call    break_brick, R3, R4
1:      mov     R20, R5
        endfunction

# break_brick(x, y) adds the worth of any brick there to R5.
        function break_brick
        blt     R22, =WALL_TOP, 1f
        bge     R22, =WALL_BOTTOM, 1f
        call    find_cell
        blez    R20|I, 1f
        add     R5, R20|I
        clr     R20|I
        dec     bricks_left
        li      INK, BACKGROUND
        call    fill_rectangle, R21, R22, =BRICK_WIDTH, =BRICK_HEIGHT
1:      endfunction
