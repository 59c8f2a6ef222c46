# Rectangles and text. A page has a bar at the top and at the bottom, and its body between them.

.equ WIDTH, 800
.equ HEIGHT, 512
.equ BAR_HEIGHT, 32
.equ BODY_TOP, BAR_HEIGHT
.equ BODY_BOTTOM, HEIGHT - BAR_HEIGHT
.equ BODY_HEIGHT, BODY_BOTTOM - BODY_TOP
.equ TOP_BAR_TEXT, 9
.equ BOTTOM_BAR_TEXT, BODY_BOTTOM + 9
.equ TITLE_WIDTH, 368                   # the rest of the top bar belongs to the clock

.if __screen_width < WIDTH || __screen_height < HEIGHT
.error "the demo needs a screen of at least 800 by 512 pixels"
.endif
.equ ROW_BYTES, 4 * __screen_width
.equ ORIGIN, __screen_at + (__screen_height - HEIGHT) / 2 * ROW_BYTES + (__screen_width - WIDTH) / 2 * 4

.equ BACKGROUND, 0x070b1e
.equ BAR, 0x18213f
.equ WHITE, 0xeef2ff
.equ GREY, 0x8b97bd
.equ GOLD, 0xffb733
.equ BLUE, 0x4f9dff

# The drawing state (the pen) is kept in registers, so that each task has its own.
.equ INK, R28
.equ PAPER, R29
.equ SCALE, R30
.equ CURSOR, R31                        # the address of the next character's top left pixel

.macro box x, y, width, height, colour
        call    fill_block, =ORIGIN + (\y) * ROW_BYTES + (\x) * 4, =\width, =\height, =\colour
.endm

.macro pen x, y, ink, paper=BACKGROUND, scale=2
        li      CURSOR, ORIGIN + (\y) * ROW_BYTES + (\x) * 4
        li      INK, \ink
        li      PAPER, \paper
        li      SCALE, \scale
.endm

# Draws text at the cursor, in a new ink if one is given.
.macro draw text:req, ink
    .ifnb \ink
        li      INK, \ink
    .endif
        string  .Ltext\@, "\text"
        call    draw_string, =.Ltext\@
.endm

# Draws a key's name and what it does.
.macro hint key, action
        draw    "\key ", GOLD
        draw    "\action  ", GREY
.endm

# Starts a page, and leaves the pen in the bottom bar.
.macro page title
        box     0, 0, TITLE_WIDTH, BAR_HEIGHT, BAR
        pen     16, TOP_BAR_TEXT, WHITE, BAR
        draw    "\title"
        box     0, BODY_BOTTOM, WIDTH, BAR_HEIGHT, BAR
        pen     16, BOTTOM_BAR_TEXT, GREY, BAR
.endm

        .text
# pixel_address(x, y)
pixel_address:
        muli    R22, __screen_width
        add     R22, R21
        element R20, ORIGIN, R22
        ret

# fill_rectangle(x, y, width, height), in the pen's ink
        function fill_rectangle
        call    pixel_address
        call    fill_block, R20, R23, R24, INK
        endfunction

# fill_block(address, width, height, colour)
fill_block:
        neg     T0, R24
        element T1, -ROW_BYTES, R22     # back from a row's end to the next row's start
1:      mov     T2, R22
2:      subleq  =8, T2, 3f
    .rept 8
        neg     R21|I, T0
        addi    R21, 4
    .endr
        jmp     2b
3:      addi    T2, 8
4:      neg     R21|I, T0
        addi    R21, 4
        loop    T2, 4b
        sub     R21, T1
        loop    R23, 1b
        ret

# draw_character(character) moves the cursor on.
draw_character:
        element T0, glyphs - 4 * ' ', R21
        mov     T0, T0|I                # a line of the glyph
        mov     T1, CURSOR              # the line of pixels for it
        li      T2, GLYPH_HEIGHT
1:      mov     T3, SCALE
2:      mov     T4, T0
        mov     T5, T1
    .rept GLYPH_WIDTH
        li      T6, ' ' + 1
        subleq  T4|I, T6, 3f
        neg     T6, PAPER
        jmp     4f
3:      neg     T6, INK
4:      mov     T7, SCALE
5:      neg     T5|I, T6
        addi    T5, 4
        loop    T7, 5b
        addi    T4, 4
    .endr
        addi    T1, ROW_BYTES
        loop    T3, 2b
        addi    T0, SHEET_LINE_BYTES
        loop    T2, 1b
        mov     T0, SCALE
        muli    T0, 4 * GLYPH_WIDTH
        add     CURSOR, T0
        ret

        function draw_string, R3
        mov     R3, R21
1:      blez    R3|I, 2f
        call    draw_character, R3|I
        addi    R3, 4
        jmp     1b
2:      endfunction

# draw_number(value, least digits). The digits are kept on the stack, as both tasks draw numbers.
        function draw_number
        addi    SP, -4 * (MOST_DIGITS + 1)
        mov     R23, R22
        call    format_number, R21, =10, R23, SP
        call    draw_string, R20
        addi    SP, 4 * (MOST_DIGITS + 1)
        endfunction
