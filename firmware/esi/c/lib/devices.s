# The console, the clock and the screen.

        .globl  __c_screen, __c_screen_needs_timer
        .pushsection .rodata
        .balign 4
__c_screen:
    .ifdef __screen_at
        .word   __screen_at
    .else
        .word   0
    .endif
# The original VM, which has no exit code, repaints its window only at an interrupt.
__c_screen_needs_timer:
        .word   !__cpu_io_exit
        .popsection

        .text
        export  __subleq_putchar
        putc    R21
        ret

        export  __subleq_getchar
        getc    R20
        bne     R20, MINUS_ONE, 1f
        clr     R20
1:      ret

# The next byte in the low 8 bits, 0 if none is pending, or -1 at the end of input. There the original VM
# leaves the word as it was.
        export  __subleq_read_console
        li      R20, -1
        subleq  -4, R20
        ret

# Stores the clock's three words at R21. Reading the first refreshes them all, as a handler might do too.
        export  __subleq_read_clock
        neg     T3, INT_HANDLER
        clr     INT_HANDLER
    .irp word, CLOCK_S_LO, CLOCK_S_HI, CLOCK_NS
        mov     R21|I, \word
        addi    R21, 4
    .endr
        sub     INT_HANDLER, T3
        ret
