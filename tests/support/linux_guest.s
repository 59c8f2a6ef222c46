# A guest shaped like ESI Linux at its prompt: the idle loop, the 10 ms tick and the keyboard poll.
# linux_guest.cpp defines the settings in capitals, and adds the kernel's banner and command line.
# It prints B, and then + or - and the scancode for each key event, and a dot after each poll that found any.
# It halts after JIFFIES ticks, or on the release of Q.
.include "lib/macros.s"
.if UNEVEN == 2
.include "lib/runtime/bitwise.s"
.endif
.equ irqs, 0x400
.equ jiffies, 0x404
.equ polls, 0x408
        variable ct_state
        variable hz
        variable hz2
        variable last
        variable started
        variable d
        variable t
        variable ticks
        variable key
        variable clockp, 256
        variable n
        variable phase
        variable found
.macro hmov dst, src
        subleq hz, hz
        subleq \src, hz
        subleq \dst, \dst
        subleq hz, \dst
.endm
.macro work count
        li n, \count/4
9:      clr R5
        subleq R6, R5
        loop n, 9b
.endm
        .text
main:   putc ='B'
        li INT_SAVED_HANDLER, handler
idle:   clr INT_HANDLER                 # do_idle: local_irq_disable
        work OFF
.if COUNTS
        addi ct_state, 4                # ct_idle_enter -> ct_state_inc
.endif
.if UNEVEN == 1                         # every fifth turn is longer
        loop phase, 1f
        li phase, 5
        work 700
1:
.endif
.if UNEVEN == 2                         # the length depends on every bit of the counter
        call __subleq_and, ct_state, =0x18
        blez R20, 1f
        work 300
1:
.endif
        mov INT_HANDLER, INT_SAVED_HANDLER   # arch_cpu_idle
        work ON
        clr INT_HANDLER
.if COUNTS
        addi ct_state, 4                # ct_idle_exit
.endif
        mov INT_HANDLER, INT_SAVED_HANDLER
        jmp idle

handler: subleq INT_HANDLER, INT_HANDLER
        subleq MINUS_ONE, irqs
        subleq t, t
        subleq clockp|I, t              # readl(256), through a pointer
1:      subleq ZERO, started, first
        hmov d, CLOCK_NS
        subleq last, d
        hmov t, d
        subleq MINUS_ONE, t, wrap
        subleq hz, hz, count
wrap:   subleq =-1000000000, d
count:  subleq ticks, ticks
2:      subleq =9999999, d, counted
        subleq ONE, d
        subleq MINUS_ONE, ticks
        subleq MINUS_ONE, jiffies
        subleq =-10000000, last
        hmov t, last
        subleq =999999999, t, 2b
        subleq =1000000000, last
        subleq hz, hz, 2b
counted: subleq ZERO, ticks, out
        subleq MINUS_ONE, polls
        subleq found, found
3:      subleq -4, key                  # subleq_kbd_poll: until 0
        subleq ZERO, key, 4f
        subleq ='+', -4
        subleq key, -4
        subleq MINUS_ONE, found
        subleq hz, hz, 3b
4:      subleq t, t
        subleq key, t, 5f
        subleq ='-', -4
        subleq t, -4
        subleq MINUS_ONE, found
        subleq =19, t, 3b
        subleq ONE, t, stop
        subleq hz, hz, 3b
5:      subleq ZERO, found, 7f
        subleq ='.', -4
7:      hmov t, jiffies
        subleq =DRAW_AT, t, 6f
        subleq __screen_at, __screen_at
        subleq =-0xffffff, __screen_at
6:      hmov t, jiffies
        subleq =JIFFIES, t, out
stop:   .word 0, 0, 0                   # init's halt
first:  subleq MINUS_ONE, started
        hmov last, CLOCK_NS
out:    subleq hz2, hz2
        subleq INT_SAVED_HANDLER, hz2
        subleq hz2, INT_HANDLER
        subleq hz, hz, INT_SAVED_PC|I
