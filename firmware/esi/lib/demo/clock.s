# The clock task, which shows the time and the interrupt rate, and the frame pacing of the main task.

.equ SECOND, 1000000000                 # in nanoseconds

        variable awaiting_tick
        variable ticks_are_frequent

# dest = the nanoseconds since `reading` was taken, which is then taken anew. The seconds are left out,
# because the other task could refresh the clock between two of its words.
.macro .measure dest, reading
        subleq  CLOCK_S_LO, \dest       # reading the seconds refreshes the rest
        neg     \dest, \reading
        mov     \reading, CLOCK_NS
        add     \dest, \reading
        bgez    \dest, .Lsame_second\@
        addi    \dest, SECOND
.Lsame_second\@:
.endm

        .text
run_clock:
        pen     WIDTH - 16 - 3 * 12, TOP_BAR_TEXT, GREY, BAR
        draw    "UTC"
        pen     TITLE_WIDTH + 6 * 12, TOP_BAR_TEXT, GREY, BAR
        draw    "interrupts/s"
        clr     R3                      # the second that is displayed
        clr     R4                      # interrupts since then
1:      mov     R5, CLOCK_S_LO
        beq     R5, R3, 2f
        mov     R3, R5
        call    draw_time, R3
        pen     TITLE_WIDTH, TOP_BAR_TEXT, BLUE, BAR
        call    draw_count, R4
        clr     R4
        call    judge_speed
2:      call    yield
        clr     awaiting_tick
        inc     R4
        jmp     1b

# draw_time(seconds since 1970)
        function draw_time, R3, R4
        call    __subleq_udivrem, R21, =60
        mov     R3, R22
        call    __subleq_udivrem, R21, =60
        mov     R4, R22
        call    __subleq_udivrem, R21, =24
        pen     WIDTH - 16 - 12 * 12, TOP_BAR_TEXT, WHITE, BAR
        call    draw_number, R22, =2
        call    draw_character, =':'
        call    draw_number, R4, =2
        call    draw_character, =':'
        call    draw_number, R3, =2
        endfunction

# Draws a number right-aligned in five columns.
        function draw_count, R3
        mov     R3, R21
        ble     R3, =99999, 1f
        li      R3, 99999
1:  .irp least, 10000, 1000, 100, 10
        bge     R3, =\least, 2f
        call    draw_character, =' '
    .endr
2:      call    draw_number, R3, ONE
        endfunction

# Times a loop like the one in `rest`, to learn whether that would end within about a hundredth of a second.
judge_speed:
        .measure T0, T1
        li      T2, __timer_period / 128
1:      loop    T2, 1b
        .measure T0, T1
        clr     ticks_are_frequent
        bgt     T0, =SECOND / 100 / 100, 2f
        inc     ticks_are_frequent
2:      ret

# Waits for the next interrupt in an idle loop, during which the emulator can sleep. On a slow machine that
# would take too long, so it returns at once. Both paths compute a positive result, because the timer of `esi`
# counts only those.
rest:   li      awaiting_tick, 1
        blez    ticks_are_frequent, 2f
1:      bgtz    awaiting_tick, 1b
2:      ret

        variable last_reading
        variable time_in_hand

# wait_for_step(nanoseconds): called in a loop, it returns once in each such period, whatever the speed
# of the machine. A few steps that were missed are made up for.
        function wait_for_step
1:      .measure T0, last_reading
        add     time_in_hand, T0
        bge     time_in_hand, R21, 2f
        call    rest
        jmp     1b
2:      ble     time_in_hand, =SECOND / 20, 3f
        li      time_in_hand, SECOND / 20
3:      sub     time_in_hand, R21
        endfunction
