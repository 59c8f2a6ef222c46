# Bricks: keep the ball in play and knock down the wall. Where the ball meets the bat sets its angle.

.equ STEP_TIME, SECOND / 100
.equ LIVES, 3

.equ FIELD_LEFT, 16
.equ FIELD_RIGHT, WIDTH - 16
.equ FIELD_TOP, BODY_TOP + 16

.equ BAT_WIDTH, 96
.equ BAT_HEIGHT, 8
.equ BAT_TOP, BODY_BOTTOM - 32
.equ BAT_SPEED, 6                       # pixels in a step
.equ BALL_SIZE, 8

# The ball's speeds are in parts of a pixel for each step.
.equ PIXEL, 256
.equ FIRST_SPEED, 5 * PIXEL / 2
.equ TOP_SPEED, 6 * PIXEL

.include "wall.s"

        variable score
        variable lives
        variable left_held
        variable right_held
        variable bat_x
        variable ball_in_play
    .irp axis, x, y
        variable ball_\axis
        variable shown_\axis            # where the ball was last drawn
        variable heading_\axis          # 1 or -1
        variable speed_\axis
        variable travel_\axis           # the fractions of a pixel that have not been moved yet
    .endr

        .text
        function run_bricks
        page    "Bricks"
        start_sound
        hint    "Arrows", "move"
        hint    "Space", "serve"
        hint    "Esc", "menu"
        pen     WIDTH - 16 - 20 * 12, BOTTOM_BAR_TEXT, GREY, BAR
        draw    "score        balls"
.Lnew_game:
        box     0, BODY_TOP, WIDTH, BODY_HEIGHT, BACKGROUND
        box     FIELD_LEFT - 4, FIELD_TOP - 4, FIELD_RIGHT - FIELD_LEFT + 8, 4, GREY
        box     FIELD_LEFT - 4, FIELD_TOP, 4, BODY_BOTTOM - FIELD_TOP, GREY
        box     FIELD_RIGHT, FIELD_TOP, 4, BODY_BOTTOM - FIELD_TOP, GREY
        clr     score
        clr     left_held
        clr     right_held
        li      lives, LIVES
        li      speed_y, FIRST_SPEED
        li      bat_x, (WIDTH - BAT_WIDTH) / 2
.Lnew_wall:
        call    build_wall
.Lnew_ball:
        call    draw_score
        clr     ball_in_play
        call    rest_ball
        mov     shown_x, ball_x
        mov     shown_y, ball_y
.Lstep: call    wait_for_step, =STEP_TIME
        call    read_controls
        bgtz    R20, .Lleave_bricks
        call    move_bat
        call    move_ball
        bgt     ball_y, =BODY_BOTTOM - BALL_SIZE, .Lball_lost
        blez    bricks_left, .Lwall_down
        call    draw_ball
        jmp     .Lstep

.Lwall_down:
        beep    1320
        call    wipe_ball
        bge     speed_y, =TOP_SPEED, .Lnew_wall
        addi    speed_y, PIXEL / 2
        jmp     .Lnew_wall
.Lball_lost:
        beep    110
        call    wipe_ball
        loop    lives, .Lnew_ball
        call    draw_score
        pen     (WIDTH - 9 * 36) / 2, 280, GOLD, BACKGROUND, 6
        draw    "Game over"
        pen     (WIDTH - 17 * 12) / 2, 350, GREY
        hint    "Space", "plays again"
1:      call    wait_for_key
        on_key  .Lnew_game, KEY_SPACE, KEY_ENTER
        on_key  .Lleave_bricks, KEY_ESCAPE, KEY_Q
        jmp     1b
.Lleave_bricks:
        endfunction

.macro .track_key held, keys:vararg
    .irp key, \keys
        bne     R20, =\key, 1f
        li      \held, 1
1:      bne     R20, =-\key, 1f
        clr     \held
1:
    .endr
.endm

# Takes one event in a step, so that even the shortest tap moves the bat. Returns 1 to leave the game.
read_controls:
        getc    R20
        beqz    R20, 3f
        .track_key left_held, KEY_LEFT, KEY_A
        .track_key right_held, KEY_RIGHT, KEY_D
        on_key  2f, KEY_SPACE, KEY_ENTER, KEY_UP
        on_key  4f, KEY_ESCAPE, KEY_Q
        jmp     3f
2:      li      ball_in_play, 1
3:      clr     R20
        ret
4:      li      R20, 1
        ret

# Only the strip that the bat has left is wiped, so that it does not flicker on a slow machine.
        function move_bat, R3
        mov     R3, bat_x               # the strip
        beq     left_held, right_held, 3f
        blez    left_held, 1f
        blt     bat_x, =FIELD_LEFT + BAT_SPEED, 3f
        addi    bat_x, -BAT_SPEED
        addi    R3, BAT_WIDTH - BAT_SPEED
        jmp     2f
1:      bgt     bat_x, =FIELD_RIGHT - BAT_WIDTH - BAT_SPEED, 3f
        addi    bat_x, BAT_SPEED
2:      li      INK, BACKGROUND
        call    fill_rectangle, R3, =BAT_TOP, =BAT_SPEED, =BAT_HEIGHT
3:      li      INK, BLUE
        call    fill_rectangle, bat_x, =BAT_TOP, =BAT_WIDTH, =BAT_HEIGHT
        endfunction

# Sets up fill_rectangle's arguments for where the ball is shown.
.macro .select_shown_ball
        mov     R21, shown_x
        mov     R22, shown_y
        li      R23, BALL_SIZE
        li      R24, BALL_SIZE
.endm

# Wipes the strip that the ball has left along one axis.
.macro .wipe_trail axis, start, size
        .select_shown_ball
        mov     T0, ball_\axis
        sub     T0, shown_\axis
        bsign   T0, 1f, 4f, 2f
1:      negate  T0
        bge     T0, =BALL_SIZE, 3f
        addi    \start, BALL_SIZE
        sub     \start, T0
2:      bge     T0, =BALL_SIZE, 3f
        mov     \size, T0
3:      call    fill_rectangle
4:
.endm

# The ball is not erased before it is redrawn, because the screen may be repainted at any moment.
        function draw_ball
        li      INK, BACKGROUND
        .wipe_trail x, R21, R23
        .wipe_trail y, R22, R24
        mov     shown_x, ball_x
        mov     shown_y, ball_y
        li      INK, WHITE
        .select_shown_ball
        call    fill_rectangle
        endfunction

        function wipe_ball
        li      INK, BACKGROUND
        .select_shown_ball
        call    fill_rectangle
        endfunction

# Until it is served, the ball moves with the bat.
rest_ball:
        mov     ball_x, bat_x
        addi    ball_x, (BAT_WIDTH - BALL_SIZE) / 2
        li      ball_y, BAT_TOP - BALL_SIZE
        li      heading_x, 1
        li      heading_y, -1
        li      speed_x, 3 * PIXEL / 2
        ret

# Moves one pixel at a time along one axis, so that the ball cannot skip over an obstacle.
.macro .advance_ball axis
        add     travel_\axis, speed_\axis
1:      blt     travel_\axis, =PIXEL, 2f
        addi    travel_\axis, -PIXEL
        call    bounce_off_bat
        add     ball_\axis, heading_\axis
        call    ball_collides
        blez    R20, 1b
        sub     ball_\axis, heading_\axis
        negate  heading_\axis
        jmp     1b
2:
.endm

        function move_ball
        bgtz    ball_in_play, 3f
        call    rest_ball
        jmp     4f
3:      .advance_ball x
        .advance_ball y
4:      endfunction

# Returns 1 if the ball has run into a side or a brick.
        function ball_collides
        li      R20, 1
        blt     ball_x, =FIELD_LEFT, 3f
        bgt     ball_x, =FIELD_RIGHT - BALL_SIZE, 3f
        blt     ball_y, =FIELD_TOP, 3f
        call    break_bricks, ball_x, ball_y
        blez    R20, 3f
        add     score, R20
        beep    880
        call    draw_score
        li      R20, 1
3:      endfunction

# Sends the ball back up if it is about to enter the bat from above.
bounce_off_bat:
        blez    heading_y, 2f
        bne     ball_y, =BAT_TOP - BALL_SIZE, 2f
        mov     T0, ball_x              # from the bat's middle to the ball's
        sub     T0, bat_x
        addi    T0, (BALL_SIZE - BAT_WIDTH) / 2
        li      T1, 1
        bgez    T0, 1f
        negate  T0
        negate  T1
1:      bge     T0, =(BAT_WIDTH + BALL_SIZE) / 2, 2f
        beep    440
        li      heading_y, -1
        mov     heading_x, T1
        muli    T0, PIXEL / 16
        addi    T0, PIXEL / 4
        mov     speed_x, T0
2:      ret

        function draw_score
        pen     WIDTH - 16 - 14 * 12, BOTTOM_BAR_TEXT, WHITE, BAR
        call    draw_number, score, =5
        pen     WIDTH - 16 - 12, BOTTOM_BAR_TEXT, WHITE, BAR
        call    draw_number, lives, ONE
        endfunction
