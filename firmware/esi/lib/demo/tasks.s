# Two tasks, each with its own registers and stack. Every timer interrupt switches to the other task.

# The registers from Z to T15 but for the three constants. They are stored negated, which is quicker.
.macro .for_each_register action, task
        .set    register, Z
    .rept (T15 - Z) / 4 + 1
      .if register != ZERO && register != ONE && register != MINUS_ONE
        \action \task\()_registers + register, register
      .endif
        .set    register, register + 4
    .endr
.endm

.macro .restore saved, register
        neg     \register, \saved
.endm

# The interrupt handler that is installed while `from` runs.
.macro .switch_task from, to
        array   \from\()_registers, T15 / 4 + 1
        variable \from\()_pc
leave_\from:
        clr     INT_HANDLER
        .for_each_register neg, \from
        # If the interrupt came just before the jump that resumes the task, the task's saved PC is still
        # valid.
        beq     INT_SAVED_PC, =resume_\from, 1f
        mov     \from\()_pc, INT_SAVED_PC
1:      .for_each_register .restore, \to
        li      INT_HANDLER, leave_\to
resume_\to:
        subleq  INT_Z, INT_Z, \to\()_pc|I
.endm

.equ CLOCK_STACK_WORDS, 256
        array   clock_stack, CLOCK_STACK_WORDS

        .text
        .switch_task front, clock
        .switch_task clock, front

# The caller becomes the front task, and the clock task runs first.
start_tasks:
        li      clock_registers + SP, -(clock_stack + 4 * CLOCK_STACK_WORDS)
        li      clock_pc, run_clock
        mov     INT_SAVED_PC, RA
        jmp     leave_front

# Switches from the clock task to the front task at once.
yield:  clr     INT_HANDLER
        mov     INT_SAVED_PC, RA
        jmp     leave_clock
