# Calls between translated C, which keeps RISC-V's convention, and code that follows ESI's.

# C passes eight arguments in registers, and ESI four. The others are on the stack in both.
.equ STACK_ARGUMENTS, 8                 # the most stack arguments that assembly can pass to C

.macro .for_each_argument action
        .set    INDEX, 0
    .irp register, a0, a1, a2, a3, a4, a5, a6, a7
        \action __c_\register
        .set    INDEX, INDEX + 1
    .endr
.endm

.macro .pass_to_assembly register
    .if INDEX < 4
        mov     R21 + 4 * INDEX, \register
    .else
        sw      \register, SP, 4 * (INDEX - 4)
    .endif
.endm

# T4 points at the next argument on the caller's stack.
.macro .take_from_stack destination
        mov     \destination, T4|I
        addi    T4, 4
.endm

.macro .take_argument register
    .if INDEX < 4
        mov     \register, R21 + 4 * INDEX
    .else
        .take_from_stack \register
    .endif
.endm

# The registers that are callee-saved in ESI's convention but not in RISC-V's, and s1, which holds the old SP.
.macro .with_kept_registers action
        \action RA, __c_ra, __c_t0, __c_t1, __c_t2, __c_t3, __c_t4, __c_t5, __c_t6, __c_a0, __c_a1, __c_a4, __c_a5, __c_a6, __c_a7, __c_s1
.endm

.macro .set_stack_pointer value
        neg     T15, \value
        add     T15, SP
        sub     SP, T15
.endm

        .text
# C calls the assembly at T2.
        export  __c_call_assembly
        addi    SP, -16
        .for_each_argument .pass_to_assembly
        call    T2|I
        addi    SP, 16
        mov     __c_a0, R20
        jmp     __c_ra|I

# Assembly calls the C function at T2, which takes a variable number of arguments: all are on the stack.
        export  __c_enter_variadic
        mov     T4, SP
        .with_kept_registers push
        .for_each_argument .take_from_stack
        jmp     .Lenter

# Assembly calls the C function at T2.
        export  __c_enter
        mov     T4, SP
        .with_kept_registers push
        .for_each_argument .take_argument
.Lenter:
        mov     __c_s1, SP
        mov     T0, SP                  # RISC-V keeps its stack aligned to 16 bytes
        keep_low_bits T0, 4, 30
        sub     SP, T0
        addi    SP, -4 * STACK_ARGUMENTS
        mov     T5, SP
    .rept STACK_ARGUMENTS
        .take_from_stack T5|I
        addi    T5, 4
    .endr
        li      __c_ra, 1f
        jmp     T2|I
1:      mov     R20, __c_a0
        .set_stack_pointer __c_s1
        .with_kept_registers pop
        ret
