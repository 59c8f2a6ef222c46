# Benchmark workload: lines, discs, blended rectangles and textured columns in the framebuffer.

.ifndef ROUNDS
.equ ROUNDS, 140
.endif
.include "lib/workload.s"

.equ WIDTH, __screen_width
.equ HEIGHT, __screen_height
.equ ROW_BYTES, 4 * WIDTH
.equ RADIUS, 60                         # the largest
.equ PANE, 32                           # the side of a blended square
.equ TEXELS, 64

        array   texture, TEXELS

        .text
        function round, R3
        call    make_texture
        li      R3, 8
1:      call    random_line
        call    random_line
        call    random_line
        call    random_disc
        call    random_column
        call    random_column
        loop    R3, 1b
        call    random_pane
        call    sample_screen
        endfunction

# pixel_address(x, y)
        function pixel_address, R3
        mov     R3, R21
        call    __subleq_mul, =ROW_BYTES, R22
        shli    R3, 2
        add     R20, R3
        addi    R20, __screen_at
        endfunction

        function random_colour
        call    random_word
        call    __subleq_srl_8, R20
        endfunction

.macro pick dest, limit
        call    random_below, =\limit
        mov     \dest, R20
.endm

# Splits a difference into its magnitude and a signed step.
.macro direction size, step, stride
        li      \step, \stride
        bgez    \size, .Lforward\@
        negate  \size
        negate  \step
.Lforward\@:
.endm

# Bresenham's algorithm.
        function random_line, R3, R4, R5, R6, R7, R8, R9, R10
        pick    R3, WIDTH
        pick    R4, HEIGHT
        pick    R5, WIDTH
        pick    R6, HEIGHT
        sub     R5, R3
        sub     R6, R4
        call    pixel_address, R3, R4
        mov     R3, R20
        call    random_colour
        mov     R4, R20
        direction R5, R7, 4
        direction R6, R8, ROW_BYTES
        bge     R5, R6, 1f
        mov     R9, R5                  # make R5 and R7 the longer axis
        mov     R5, R6
        mov     R6, R9
        mov     R9, R7
        mov     R7, R8
        mov     R8, R9
1:      compute R9, sra_1, R5           # the error
        mov     R10, R5
2:      mov     R3|I, R4
        add     R3, R7
        sub     R9, R6
        bgez    R9, 3f
        add     R9, R5
        add     R3, R8
3:      loop    R10, 2b
        endfunction

# fill_span(address, pixels, colour)
fill_span:
1:      mov     R21|I, R23
        addi    R21, 4
        loop    R22, 1b
        ret

        function random_disc, R3, R4, R5, R6, R7, R8, R9
        pick    R3, WIDTH - 2 * RADIUS
        pick    R4, HEIGHT - 2 * RADIUS
        addi    R3, RADIUS
        addi    R4, RADIUS
        call    random_colour
        mov     R5, R20
        pick    R6, RADIUS              # half of a row's width
        compute R7, mul, R6, R6         # the limit on its square
        clr     R8                      # rows from the centre
1:      call    __subleq_mul, R6, R6
        ble     R20, R7, 2f
        dec     R6
        jmp     1b
2:  .irp offset, add, sub
        mov     R21, R3
        sub     R21, R6
        mov     R22, R4
        \offset R22, R8
        call    pixel_address
        mov     R9, R6
        add     R9, R6
        inc     R9
        call    fill_span, R20, R9, R5
    .endr
        sub     R7, R8
        inc     R8
        sub     R7, R8
        bgez    R7, 1b
        endfunction

        function make_texture, R3, R4
        li      R3, texture
        li      R4, TEXELS
1:      call    random_colour
        mov     R3|I, R20
        addi    R3, 4
        loop    R4, 1b
        endfunction

# A strip of wall as in a ray caster: the texture is stepped through in 16.16 fixed point.
        function random_column, R3, R4, R5, R6, R7
        pick    R3, WIDTH
        pick    R4, HEIGHT / 2          # the top, and the gap at the bottom
        call    pixel_address, R3, R4
        mov     R3, R20
        li      R5, HEIGHT
        sub     R5, R4
        sub     R5, R4
        quotient R6, udivrem, =4 * TEXELS << 16, R5
        clr     R4
1:      call    __subleq_srl_16, R4
        call    __subleq_and_b5, R20, =TEXELS - 1
        element R7, texture, R20
        mov     R3|I, R7|I
        addi    R3, ROW_BYTES
        add     R4, R6
        loop    R5, 1b
        endfunction

# Mixes a colour half and half into a square.
        function random_pane, R3, R4, R5, R6
        pick    R3, WIDTH - PANE
        pick    R4, HEIGHT - PANE
        call    pixel_address, R3, R4
        mov     R3, R20
        call    random_colour
        compute R4, and_b22, R20, =0x7f7f7f
        li      R5, PANE
1:      li      R6, PANE
2:      call    __subleq_srl_1, R3|I
        call    __subleq_and_b22, R20, =0x7f7f7f
        add     R20, R4
        mov     R3|I, R20
        addi    R3, 4
        loop    R6, 2b
        addi    R3, ROW_BYTES - 4 * PANE
        loop    R5, 1b
        endfunction

        function sample_screen, R3
        li      R3, __screen_at
1:      tally   R3|I
        addi    R3, 4 * 13
        blt     R3, =__screen_at + ROW_BYTES * HEIGHT, 1b
        endfunction
