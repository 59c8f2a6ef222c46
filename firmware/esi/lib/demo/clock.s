# The second task, which shows the time and how often it is woken; and the pacing of the first.

.equ SECOND, 1000000000                 # in nanoseconds

        .text
run_clock:
        pen     WIDTH - 16 - 3 * 12, TOP_BAR_TEXT, GREY, BAR
        draw    "UTC"
        pen     TITLE_WIDTH + 6 * 12, TOP_BAR_TEXT, GREY, BAR
        draw    "interrupts/s"
        clr     R3                      # the second that is on show
        clr     R4                      # turns since then
1:      mov     R5, CLOCK_S_LO
        beq     R5, R3, 2f
        mov     R3, R5
        call    draw_time, R3
        pen     TITLE_WIDTH, TOP_BAR_TEXT, BLUE, BAR
        call    draw_count, R4
        clr     R4
2:      call    yield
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

# Draws a number against the right of five places.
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

        variable last_reading
        variable time_in_hand

# wait_for_step(nanoseconds): called in a loop, it returns once in each such period, whatever the speed
# of the machine. A few steps that were missed are made up for. Only the nanoseconds are read, because
# the other task could refresh the clock between two readings.
wait_for_step:
1:      subleq  CLOCK_S_LO, T0          # reading the seconds refreshes the rest
        neg     T0, last_reading
        mov     last_reading, CLOCK_NS
        add     T0, last_reading
        bgez    T0, 2f
        addi    T0, SECOND
2:      add     time_in_hand, T0
        blt     time_in_hand, R21, 1b
        ble     time_in_hand, =SECOND / 20, 3f
        li      time_in_hand, SECOND / 20
3:      sub     time_in_hand, R21
        ret
