# The other half of mixed.c.

.include "lib/macros.s"

        .globl  weigh_in_assembly, call_weigh, call_back, compare_words, keeps_registers
        .globl  print_from_assembly, from_assembly
        variable from_assembly

        .text
weigh_in_assembly:
        clr     R20
        .set    weight, 1
    .rept 10
      .if weight <= 4
        mov     T0, R20 + 4 * weight
      .else
        lw      T0, SP, 4 * (weight - 5)
      .endif
        muli    T0, weight
        add     R20, T0
        .set    weight, weight + 1
    .endr
        ret

.macro push_arguments first, rest:vararg
    .ifnb \first
        push_arguments \rest
        addi    SP, -4
        mov     SP|I, \first
    .endif
.endm

function call_weigh
        push_arguments =5, =6, =7, =8, =9, =10
        call    weigh, =1, =2, =3, =4
        addi    SP, 24
endfunction

function call_back
        mov     T0, R21
        call    T0|I, R22
endfunction

compare_words:
        mov     R20, R21|I
        sub     R20, R22|I
        ret

.macro for_each_kept action
    .irp register, R3,R4,R5,R6,R7,R8,R9,R10,R11,R12,R13,R14,R15,R16,R17,R18,R19,R25,R26,R27,R28,R29,R30,R31,FP
        \action \register
    .endr
.endm

.macro mark register
        push    \register
        li      \register, \register
.endm

.macro check register
        bne     \register, =\register, .Lchanged
.endm

function keeps_registers
        for_each_kept mark
        call    call_weigh
        for_each_kept check
        li      R20, 1
        jmp     1f
.Lchanged:
        clr     R20
1:      pop     R3,R4,R5,R6,R7,R8,R9,R10,R11,R12,R13,R14,R15,R16,R17,R18,R19,R25,R26,R27,R28,R29,R30,R31,FP
endfunction

function print_from_assembly
        push_arguments =format, ='d', ='o', ='n', ='e', =0, =0, =0, =0, =10
        call    printf
        addi    SP, 40
endfunction

copy_from_c:
        mov     from_assembly, from_c
        ret

        .section .init_array
        .word   copy_from_c

        .section .rodata
format: .asciz  "%c%c%c%c%.0d%.0d%.0d%.0d%c"
