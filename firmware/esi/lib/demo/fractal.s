# The colour of a point of the Mandelbrot set's plane, found without multiplying.
#
# z * z takes only squares, since 2xy = (x + y)^2 - x^2 - y^2, and squares are looked up. Numbers are in
# fixed point and always multiples of 4, so a number is its own offset into a table. A coarse number has
# 13 bits of fraction, and one look-up squares it. A fine number has 26, as a high and a low half, and
#     (high + low)^2 = high^2 + 2 high low,    where    2 high low = high^2 + low^2 - (high - low)^2.

.equ HALF_BITS, 13
.equ COARSE_ONE, 4 << HALF_BITS
.equ FINE_ONE, COARSE_ONE << HALF_BITS
.equ SQUARES, 3 * COARSE_ONE / 4 + 1

# Both tables are negated. The first holds each coarse number's square; the second holds all that a high
# half adds to a fine square.
        array   coarse_squares, SQUARES
        array   high_squares, SQUARES

.equ PALETTE_BITS, 7

.macro .gradient from, to, steps
        .set    step, 0
    .rept \steps
        .set    red_blue, ((\from & 0xff00ff) * (\steps - step) + (\to & 0xff00ff) * step) / \steps
        .set    green, ((\from & 0xff00) * (\steps - step) + (\to & 0xff00) * step) / \steps
        .word   (red_blue & 0xff00ff) | (green & 0xff00)
        .set    step, step + 1
    .endr
.endm

# The lengths are powers of two, which keeps red's remainder out of blue.
        .pushsection .rodata
palette:
        .gradient BACKGROUND, BACKGROUND, 4
        .gradient BACKGROUND, 0x1a4fc4, 8
        .gradient 0x1a4fc4, 0x4f9dff, 4
        .gradient 0x4f9dff, 0xeef8ff, 16
        .gradient 0xeef8ff, 0xffb733, 16
        .gradient 0xffb733, 0xd8344f, 16
        .gradient 0xd8344f, 0x4a1470, 32
        .gradient 0x4a1470, BACKGROUND, 32
        .popsection

        variable iteration_limit

        .text
# Fills the tables by adding up odd numbers, unless that has been done.
make_squares:
        bnez    high_squares + 4, 4f
        li      T0, coarse_squares
        li      T1, high_squares
        clr     T2                      # 4 n^2
        li      T3, -4                  # minus what the next n adds to that
        clr     T4                      # n^2 as a coarse number...
        li      T5, COARSE_ONE / 2      # ...and the remainder, which starts at a half so as to round
        li      T6, SQUARES
1:      sub     T0|I, T4
        sub     T1|I, T4
        sub     T1|I, T2
        addi    T0, 4
        addi    T1, 4
        sub     T2, T3
        sub     T5, T3
        addi    T3, -8
2:      subleq  =COARSE_ONE, T5, 3f
        subleq  =-4, T4
        jmp     2b
3:      addi    T5, COARSE_ONE
        loop    T6, 1b
4:      ret

# T0 = |value| + offset, or goes to `too_large` if |value| is above `most`
.macro .magnitude value, most, too_large, offset
        neg     T0, \value
        bgtz    T0, .Lpositive\@
        mov     T0, \value
.Lpositive\@:
        subleq  =\most, T0, .Lin_range\@
        jmp     \too_large
.Lin_range\@:
        addi    T0, \most + \offset
.endm

.macro .square_coarse dest, value, most, too_large
        .magnitude \value, \most*COARSE_ONE, \too_large, coarse_squares
        neg     \dest, T0|I
.endm

.macro .square_fine dest, value, most, too_large
        .magnitude \value, \most*FINE_ONE, \too_large, 0
        clr     T1
        add_bits T1, T0, 29, HALF_BITS+2, 2, 29
        mov     T2, T1
        sub     T2, T0
        addi    T0, coarse_squares
        addi    T1, high_squares
        neg     \dest, T0|I
        sub     \dest, T1|I
        .magnitude T2, 3*COARSE_ONE, \too_large, coarse_squares
        add     \dest, T0|I
.endm

.equ .Lx, T3
.equ .Ly, T4
.equ .Lxx, T5
.equ .Lyy, T6
.equ .Lcross, T7
.equ .Lturns_left, T8

# NAME(real part, imaginary part) returns a colour.
.macro .colour_function name, square, one
\name:  mov     .Lx, R21
        mov     .Ly, R22
        mov     .Lturns_left, iteration_limit
1:      \square .Lxx, .Lx, 2, .Lescaped
        \square .Lyy, .Ly, 2, .Lescaped
        li      T0, 4 * \one
        sub     T0, .Lxx
        subleq  .Lyy, T0, .Lescaped
        add     .Lx, .Ly
        \square .Lcross, .Lx, 3, .Lescaped
        mov     .Ly, R22
        add     .Ly, .Lcross
        sub     .Ly, .Lxx
        sub     .Ly, .Lyy
        mov     .Lx, R21
        add     .Lx, .Lxx
        sub     .Lx, .Lyy
        loop    .Lturns_left, 1b
        clr     R20
        ret
.endm

        .colour_function coarse_colour, .square_coarse, COARSE_ONE
        .colour_function fine_colour, .square_fine, FINE_ONE

.Lescaped:
        mov     T0, iteration_limit
        sub     T0, .Lturns_left
        keep_low_bits T0, PALETTE_BITS, 11
        element T0, palette, T0
        mov     R20, T0|I
        ret
