# The menu, and the page that explains the machine.

.equ MENU_LEFT, 40
.equ MENU_TOP, 256
.equ ITEM_WIDTH, 336
.equ ITEM_HEIGHT, 44
.equ ITEMS, 4

.macro .item label, action
        string  .Llabel\@, "\label"
        .word   .Llabel\@, \action
.endm

        .data
items:  .item   "1  Mandelbrot explorer", run_explorer
        .item   "2  Bricks", run_bricks
        .item   "3  About this machine", run_about
        .item   "4  Quit", 0

        variable selected

        .text
        function run_menu, R3
.Lshow_menu:
        call    draw_menu
.Lchoose:
        call    draw_until_key
        mov     R3, selected
        on_key  .Lopen, KEY_ENTER, KEY_SPACE
        on_key  .Lquit, KEY_Q
        on_key  .Lprevious, KEY_UP
        on_key  .Lfollowing, KEY_DOWN
        addi    R20, -KEY_1
        bltz    R20, .Lchoose
        bge     R20, =ITEMS, .Lchoose
        mov     selected, R20
.Lopen: mov     R3, selected
        add     R3, R3
        element R3, items + 4, R3
        blez    R3|I, .Lquit
        mov     R3, R3|I
        call    R3|I
        jmp     .Lshow_menu
.Lprevious:
        addi    selected, ITEMS - 2
.Lfollowing:
        inc     selected
        blt     selected, =ITEMS, 1f
        addi    selected, -ITEMS
1:      call    draw_item, R3
        call    draw_item, selected
        jmp     .Lchoose
.Lquit: endfunction

        function draw_menu, R3
        page    "SUBLEQ demo"
        hint    "Up Down", "choose"
        hint    "Enter", "open"
        hint    "Q", "quit"
        box     0, BODY_TOP, WIDTH, BODY_HEIGHT, BACKGROUND
        pen     MENU_LEFT, 88, WHITE, BACKGROUND, 8
        draw    "Minuend"
        pen     MENU_LEFT, 168, GREY
        draw    "Every pixel here is drawn"
        pen     MENU_LEFT, 192, GREY
        draw    "by "
        draw    "one instruction", GOLD
        draw    ".", GREY
        clr     R3
1:      call    draw_item, R3
        inc     R3
        blt     R3, =ITEMS, 1b

        li      view_address, ORIGIN + BODY_TOP * ROW_BYTES + (WIDTH - 416) * 4
        li      view_width, 416
        li      view_height, BODY_HEIGHT
        li      view_step, FINE_ONE / 1024 * 7
        li      view_left, -FINE_ONE / 128 * 272
        li      view_top, FINE_ONE / 1024 * 7 * BODY_HEIGHT / 2
        li      iteration_limit, 64
        call    start_picture
        endfunction

# draw_item(number)
        function draw_item, R3
        mov     R3, R21
        li      INK, WHITE
        li      PAPER, BACKGROUND
        bne     R3, selected, 1f
        li      INK, BACKGROUND
        li      PAPER, GOLD
1:      mov     R22, R3
        muli    R22, ITEM_HEIGHT
        addi    R22, MENU_TOP
        call    pixel_address, =MENU_LEFT
        mov     CURSOR, R20
        call    fill_block, CURSOR, =ITEM_WIDTH - 8, =ITEM_HEIGHT - 8, PAPER
        addi    CURSOR, 11 * ROW_BYTES + 16 * 4
        li      SCALE, 2
        add     R3, R3
        element R3, items, R3
        call    draw_string, R3|I
        endfunction

.macro .line ink, text
        pen     MENU_LEFT, line_top, \ink
        draw    "\text"
        .set    line_top, line_top + 26
.endm

        function run_about
        page    "About this machine"
        hint    "Any key", "menu"
        box     0, BODY_TOP, WIDTH, BODY_HEIGHT, BACKGROUND
        pen     MENU_LEFT, 72, GOLD, BACKGROUND, 4
        draw    "subleq a, b, c"
        .set    line_top, 128
        .line   WHITE, "Subtract the word at a from the word at b."
        .line   WHITE, "If the result is not above zero, go to c."
        .set    line_top, 216
        .line   GREY, "That is the whole instruction set. Copying takes four"
        .line   GREY, "of them, and multiplying about a hundred."
        .set    line_top, 288
        .line   GREY, "The clock above is a second task. A timer interrupt"
        .line   GREY, "saves this task's registers and hands the machine over."
        .set    line_top, 360
        .line   GREY, "To see every instruction of this program:"
        .line   BLUE, "minuend disasm demo"
        call    wait_for_key
        endfunction
