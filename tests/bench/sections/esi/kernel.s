# The kernel of a guest that is shaped like Linux. The code that it runs is generated, and lies at GENERATED.
#
# Three tasks take turns at every timer interrupt. Each works on its own data, so the checksum that is
# printed after each phase does not depend on where the interrupts land.
# A digit on the input makes it halt after that many phases.

.include "lib/macros.s"
.include "lib/runtime.s"
.include "lib/text.s"

.equ TASKS, 3
.ifndef STAY
.equ STAY, 1                            # multiplies how long each piece of code is run for
.endif
.equ HOT_ROUNDS, 32 * STAY
.equ LOADS, 12                          # of a program, by each task
.equ PROGRAM_ROUNDS, 16 * STAY

.equ __stack_top, 0x20000000            # until main moves it
.equ TASK_AREAS, 0x10000000             # a stack, data and room for a program, for each task
.equ TASK_BYTES, 0x400000
.equ DATA_OFFSET, 0x10000
.equ PROGRAM_OFFSET, 0x20000
.equ PAGE_BYTES, 0x4000

# What the generator leaves. Every list is of addresses, and ends in 0.
.equ GENERATED, 0x100000
.equ BOOT_LIST, GENERATED               # of functions
.equ HOT_LIST, GENERATED + 4
.equ PROGRAM_LIST, GENERATED + 8        # of these records:
.equ PROGRAM_START, 0                   # its first words are the list of functions that it calls
.equ PROGRAM_BYTES, 4
.equ PROGRAM_ADD_LIST, 8                # of the offsets, plus 4, of words that hold an address
.equ PROGRAM_SUBTRACT_LIST, 12          # the same for a negated address

# Registers that generated code leaves alone
.equ DATA, R31
.equ AREA, R30
.equ SUM, R29

# A task's record: the next task's, where it resumes, and its registers, negated.
.equ TASK_PC, 4
.equ TASK_REGISTERS, 8
.equ RECORD_BYTES, TASK_REGISTERS + T15 + 4 - Z

        .data
tasks:  .set    task, 0
    .rept TASKS
        .word   tasks + (task + 1) % TASKS * RECORD_BYTES, run_helper
        .word   0, -(TASK_AREAS + task * TASK_BYTES + DATA_OFFSET)      # Z and SP
        .space  RECORD_BYTES - 16
        .set    task, task + 1
    .endr

        variable current, tasks
        variable phases_begun           # of those that the helpers share in
        variable job
        variable jobs_finished
        variable checksum
        variable phases_left

.macro .save register
        neg     INT_Z2|I, \register
.endm

.macro .restore register
        neg     \register, INT_Z2|I
.endm

.macro .for_each_register action
        .set    register, Z
    .rept (T15 - Z) / 4 + 1
      .if register != ZERO && register != ONE && register != MINUS_ONE
        \action register
      .endif
        addi    INT_Z2, 4
        .set    register, register + 4
    .endr
.endm

# INT_Z2 = the address of a field of the current task; Z must not be touched yet.
.macro .point_at field
        neg     INT_Z, current
        neg     INT_Z2, INT_Z
        addi    INT_Z2, \field
.endm

        .text
yield:  clr     INT_HANDLER
        mov     INT_SAVED_PC, RA
switch_task:
        clr     INT_HANDLER
        .point_at TASK_REGISTERS
        .for_each_register .save
        .point_at TASK_PC
        beq     INT_SAVED_PC, =resume, 1f       # the tick came before the task had resumed
        mov     INT_Z2|I, INT_SAVED_PC
1:      mov     current, current|I
        .point_at TASK_PC
        mov     SAVE_JMPTGT, INT_Z2|I
        addi    INT_Z2, TASK_REGISTERS - TASK_PC
        .for_each_register .restore
        li      INT_HANDLER, switch_task
resume: subleq  INT_Z, INT_Z, SAVE_JMPTGT|I

.macro .find_areas
        mov     DATA, SP
        mov     AREA, SP
        addi    AREA, PROGRAM_OFFSET - DATA_OFFSET
        mov     SUM, SP
.endm

.macro .end_phase name
        print   "\name "
        call    print_number, checksum, =16, =8
        putc    ='\n'
        subleq  ONE, phases_left, .Lstop
.endm

main:   getc    phases_left
        bgtz    phases_left, 1f
        li      phases_left, '3'
1:      subleq  ='0', phases_left, .Lstop
        li      SP, TASK_AREAS + DATA_OFFSET
        .find_areas
        li      INT_HANDLER, switch_task

        call    call_each, BOOT_LIST
        mov     checksum, SUM
        .end_phase "boot"
        call    share_job, =run_hot_code
        .end_phase "hot"
        call    share_job, =run_programs
        .end_phase "programs"
.Lstop: halt

# share_job(function): has every task run it, and waits for them.
        function share_job
        mov     job, R21
        clr     jobs_finished
        inc     phases_begun
        call    do_job
1:      beq     jobs_finished, =TASKS, 2f
        call    yield
        jmp     1b
2:      endfunction

run_helper:
        .find_areas
        clr     R3
1:      call    yield
        beq     phases_begun, R3, 1b
        inc     R3
        call    do_job
        jmp     1b

        function do_job
        call    job|I
        sub     checksum, SUM
        inc     jobs_finished
        endfunction

# call_each(list) hands each function the result of the one before.
        function call_each, R25, R26
        mov     R25, R21
1:      mov     R26, R25|I
        blez    R26, 2f
        call    R26|I, SUM
        add     SUM, R20
        addi    R25, 4
        jmp     1b
2:      endfunction

        function run_hot_code, R27
        li      R27, HOT_ROUNDS
1:      call    call_each, HOT_LIST
        loop    R27, 1b
        endfunction

# Each program lands a page higher than the last, on top of most of it.
        function run_programs, R17, R18, R19, R27
        li      R17, LOADS
        mov     R18, AREA
1:      mov     R19, PROGRAM_LIST
2:      blez    R19|I, 1b
        call    load_program, R19|I, R18
        li      R27, PROGRAM_ROUNDS
3:      call    call_each, R18
        loop    R27, 3b
        addi    R18, PAGE_BYTES
        addi    R19, 4
        loop    R17, 2b
        endfunction

.macro .relocate list, change
        lw      R5, R3, \list
1:      mov     R6, R5|I
        blez    R6, 2f
        add     R6, R4
        addi    R6, -4
        \change R6|I, R4
        addi    R5, 4
        jmp     1b
2:
.endm

# load_program(record, address)
        function load_program, R3, R4, R5, R6
        mov     R3, R21
        mov     R4, R22
        lw      R22, R3, PROGRAM_START
        lw      R23, R3, PROGRAM_BYTES
        call    __subleq_memcpy_aligned, R4
        .relocate PROGRAM_ADD_LIST, add
        .relocate PROGRAM_SUBTRACT_LIST, sub
        endfunction

# A section of zeros comes after all the others.
        .section .generated, "aw", @nobits
        .balign GENERATED
generated:
