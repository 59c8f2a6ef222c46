# The timer's interrupt. timer.c decides when it is armed.

.equ HANDLER_STACK_WORDS, 16384

        .globl  __c_timer_handler, __c_timer_interrupt
        variable __c_timer_handler      # a C function, or 0
        variable .Lis_waiting
        variable .Lpointer
        variable .Lbefore
        array   .Lsaved, 64
        array   .Lhandler_stack, HANDLER_STACK_WORDS

# The registers that a call may change, and those that inline assembly uses for "m" operands.
.macro .for_each_changed action
    .irp register, Z, SP, RA, R20, R21, R22, R23, R24, SAVE_SP, SW_Z, SW_Z2, SYSCALL_SCRATCH
        \action \register
    .endr
    .irp number, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
        \action T\number
    .endr
.endm

.macro .save register
        neg     .Lsaved + \register, \register
.endm

.macro .restore register
        neg     \register, .Lsaved + \register
.endm

.macro .jump_keeping_z label
        subleq  INT_Z, INT_Z, \label
.endm

# dest = the word at this distance from the interrupted instruction
.macro .read_code dest, distance
        mov     .Lpointer, INT_SAVED_PC
        addi    .Lpointer, \distance
        mov     \dest, .Lpointer|I
.endm

        .text
__c_timer_interrupt:
        clr     INT_HANDLER
        clr     .Lis_waiting
        blez    __c_timer_handler, .Lresume

# A store is a clear and then a subtraction. If the interrupt came between them, the second is done first,
# so that the handler never sees half a store.
        .save   Z
        .save   T15
        .read_code .Lsecond_half, 0
        .read_code .Lsecond_half + 4, 4
        .read_code .Lbefore, -12
        bne     .Lbefore, .Lsecond_half + 4, 1f
        .read_code .Lbefore, -8
        bne     .Lbefore, .Lsecond_half + 4, 1f
        .read_code .Lbefore, 8
        addi    .Lpointer, 4
        bne     .Lbefore, .Lpointer, 1f
        mov     INT_SAVED_PC, .Lpointer
        .restore Z
        .restore T15
.Lsecond_half:
        subleq  INT_Z, INT_Z
        .jump_keeping_z 2f
1:      .restore Z
        .restore T15

2:      .for_each_changed .save
        li      SP, .Lhandler_stack + 4 * HANDLER_STACK_WORDS - 64
        call    __c_on_timer
        .for_each_changed .restore
.Lresume:
        li      INT_HANDLER, __c_timer_interrupt
        .jump_keeping_z INT_SAVED_PC|I

# Installs the handler in R21, and returns the one that it replaces.
        export  __subleq_exchange_handler
        mov     R20, INT_HANDLER
        mov     INT_HANDLER, R21
        ret

# Waits for the next interrupt, if the timer is armed. The loop changes nothing, so the emulator can sleep.
        export  __subleq_wait_for_interrupt
    .ifdef __timer_period
        bne     INT_HANDLER, =__c_timer_interrupt, 2f
        li      .Lis_waiting, 1
1:      bgtz    .Lis_waiting, 1b
    .endif
2:      ret
