# Draws a view of the Mandelbrot set progressively, first in large blocks and then in smaller ones. A slow
# machine shows a picture early, and keys are polled between samples.

.equ LARGEST_BLOCK, 32                  # which divides the width and the height of every view

# The view to draw. Coordinates are fine numbers, as defined in fractal.s.
        variable view_address
        variable view_width
        variable view_height
        variable view_left
        variable view_top
        variable view_step              # from one pixel to the next

        variable colour_function
        variable block_size             # 0 once the picture is complete
        variable row
        variable row_is_new             # else the pass before has drawn every other block of it
        variable sample_address
        variable sample_x
        variable sample_y
        variable pixels_left
        variable stride_pixels
        variable stride_bytes
        variable stride_x

# Turns a fine number between -4 and 4 into a coarse one.
.macro .coarsen value
        mov     T0, \value
        addi    T0, 4 * FINE_ONE
        li      \value, -4 * COARSE_ONE
        add_bits \value, T0, 30, HALF_BITS+2, 2, 30
.endm

        .text
        function start_picture
        call    make_squares
        li      colour_function, fine_colour
        blt     view_step, =FINE_ONE >> 9, 1f
        li      colour_function, coarse_colour
        .coarsen view_left
        .coarsen view_top
        .coarsen view_step
1:      li      block_size, LARGEST_BLOCK
        clr     row
        li      row_is_new, 1
        call    start_row
        endfunction

        function start_row, R3
        clr     R3                      # the first column to draw
        bgtz    row_is_new, 1f
        mov     R3, block_size
1:      mov     stride_pixels, block_size
        add     stride_pixels, R3
        element stride_bytes, 0, stride_pixels
        call    __subleq_mul, view_step, stride_pixels
        mov     stride_x, R20
        mov     pixels_left, view_width
        sub     pixels_left, R3
        call    __subleq_mul, view_step, R3
        mov     sample_x, view_left
        add     sample_x, R20
        call    __subleq_mul, view_step, row
        mov     sample_y, view_top
        sub     sample_y, R20
        call    pixel_address, R3, row
        mov     sample_address, view_address
        add     sample_address, R20
        addi    sample_address, -ORIGIN
        endfunction

        function next_row
        add     row, block_size
        bge     row, view_height, 1f
        beq     block_size, =LARGEST_BLOCK, 2f
        negate  row_is_new
        inc     row_is_new
        jmp     2f
1:      call    __subleq_udivrem, block_size, =2
        mov     block_size, R20
        clr     row
        clr     row_is_new
2:      call    start_row
        endfunction

# Works on the picture until a key goes down, and returns the key.
        function draw_until_key
1:      blez    block_size, 3f
        getc    R20
        bgtz    R20, 4f
        call    colour_function|I, sample_x, sample_y
        call    fill_block, sample_address, block_size, block_size, R20
        add     sample_x, stride_x
        add     sample_address, stride_bytes
        subleq  stride_pixels, pixels_left, 2f
        jmp     1b
2:      call    next_row
        jmp     1b
3:      call    wait_for_key
4:      endfunction
