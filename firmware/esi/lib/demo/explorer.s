# The Mandelbrot explorer.

.equ WIDEST_STEP, FINE_ONE / 1024 * 5
.equ DEEPEST_ZOOM, 16                   # doublings
.equ PAN_PIXELS, 64

        variable centre_x
        variable centre_y
        variable zoom
        variable next_sight

# A point of interest: its coordinates in millionths, and a zoom level.
.macro .sight x, y, zoom
        .word   (\x * FINE_ONE / 1000000) & ~3, (\y * FINE_ONE / 1000000) & ~3, \zoom
.endm

        .pushsection .rodata
sights: .sight  -700000, 0, 0
        .sight  -745300, 112700, 8
        .sight  -160700, 1037600, 6
        .sight  281700, 10400, 8
        .sight  -1768000, 0, 6
        .sight  -761574, -84760, 10
sights_end:

steps:  .set    doublings, 0
    .rept DEEPEST_ZOOM + 1
        .word   WIDEST_STEP >> doublings
        .set    doublings, doublings + 1
    .endr
        .popsection

# Moves the centre by PAN_PIXELS, as long as it stays between -2 and 2.
.macro .pan centre, move
        element T0, steps, zoom
        mov     T0, T0|I
        muli    T0, PAN_PIXELS
        mov     T1, \centre
        \move   T1, T0
        bgt     T1, =2 * FINE_ONE, .Lexplore
        blt     T1, =-2 * FINE_ONE, .Lexplore
        mov     \centre, T1
        jmp     .Lnew_view
.endm

        .text
        function run_explorer
        page    "Mandelbrot"
        hint    "Arrows", "move"
        hint    "Z X", "zoom"
        hint    "Space", "next sight"
        hint    "R", "reset"
        hint    "Esc", "menu"
.Lreset_view:
        li      next_sight, sights
.Lnext_sight:
        beq     next_sight, =sights_end, .Lreset_view
    .irp part, centre_x, centre_y, zoom
        mov     \part, next_sight|I
        addi    next_sight, 4
    .endr
.Lnew_view:
        call    show_view
.Lexplore:
        call    draw_until_key
        on_key  .Lpan_left, KEY_LEFT
        on_key  .Lpan_right, KEY_RIGHT
        on_key  .Lpan_up, KEY_UP
        on_key  .Lpan_down, KEY_DOWN
        on_key  .Lzoom_in, KEY_Z, KEY_PLUS, KEY_ENTER
        on_key  .Lzoom_out, KEY_X, KEY_MINUS
        on_key  .Lnext_sight, KEY_SPACE
        on_key  .Lreset_view, KEY_R
        on_key  .Lleave_explorer, KEY_ESCAPE, KEY_Q
        jmp     .Lexplore
.Lpan_left:
        .pan    centre_x, sub
.Lpan_right:
        .pan    centre_x, add
.Lpan_up:
        .pan    centre_y, add
.Lpan_down:
        .pan    centre_y, sub
.Lzoom_in:
        bge     zoom, =DEEPEST_ZOOM, .Lexplore
        inc     zoom
        jmp     .Lnew_view
.Lzoom_out:
        blez    zoom, .Lexplore
        dec     zoom
        jmp     .Lnew_view
.Lleave_explorer:
        endfunction

        function show_view
        element T0, steps, zoom
        mov     view_step, T0|I
        pen     16 + 11 * 12, TOP_BAR_TEXT, BLUE, BAR
        draw    "x"
        call    __subleq_udivrem, =WIDEST_STEP, view_step
        call    draw_number, R20, ONE
        draw    "    "

        li      view_address, ORIGIN + BODY_TOP * ROW_BYTES
        li      view_width, WIDTH
        li      view_height, BODY_HEIGHT
        call    __subleq_mul, view_step, =WIDTH / 2
        mov     view_left, centre_x
        sub     view_left, R20
        call    __subleq_mul, view_step, =BODY_HEIGHT / 2
        mov     view_top, centre_y
        add     view_top, R20
        mov     iteration_limit, zoom
        muli    iteration_limit, 48
        addi    iteration_limit, 96
        call    start_picture
        endfunction
