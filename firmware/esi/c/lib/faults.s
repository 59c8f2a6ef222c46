# These print a fault in a C function. T2 is the bad address, and T3 points at the function's name. They
# return to an instruction in that function which stops the machine.

        string  .Ljumps, " jumps to the bad address 0x"
        string  .Lreturns, " returns to the bad address 0x"
        string  .Ltraps, " reaches a trap, or code that was marked as unreachable"
        string  .Lfault, "\nfault: "

.macro .print_string pointer
1:      blez    \pointer|I, 2f
        putc    \pointer|I
        addi    \pointer, 4
        jmp     1b
2:
.endm

.macro .print_text label
        li      T0, \label
        .print_string T0
.endm

.macro .print_cause label
        .print_text .Lfault
        .print_string T3
        .print_text \label
.endm

        .text
# Handles a jump from C to an address outside the C code, which is valid if it is in the assembly.
        export  __c_jump_outside
        blez    T2, 3f
        blt     T2, =4096, 3f
        blt     T2, =__c_code_start, __c_call_assembly
3:      .print_cause .Ljumps
        jmp     .Lprint_address

        export  __c_bad_return
        .print_cause .Lreturns
.Lprint_address:
        li      T4, 8
3:      clr     T1
        mov     T0, T2
        add_bits T1, T0, 31, 28
        ble     T1, =9, 4f
        addi    T1, 'a' - '0' - 10
4:      addi    T1, '0'
        putc    T1
        shli    T2, 4
        loop    T4, 3b
        jmp     .Lend_report

        export  __c_trap
        .print_cause .Ltraps
.Lend_report:
        putc    =10
        ret
