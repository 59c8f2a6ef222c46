# A minimal timer handler, which counts interrupts in `ticks`. Linked with libc.s, it starts before main.
# Other programs call start_ticker.

.ifndef TICKER_INCLUDED
.equ TICKER_INCLUDED, 1
.include "macros.s"

        variable ticks

        .text
start_ticker:
        li      INT_HANDLER, count_tick
        ret

count_tick:
        inc     ticks
        subleq  INT_Z, INT_Z, INT_SAVED_PC|I

        .pushsection .init_array
        .word   start_ticker
        .popsection

.endif
