# The start and the end of a C program.

        .globl  __stack_top, __c_heap_start, __c_assembly_constructors
.equ __stack_top, __c_stack_top

        .pushsection .rodata
        .balign 4
__c_heap_start:
        .word   __c_image_end
__c_assembly_constructors:
        .word   __init_array_start, __init_array_end
        .popsection

        .text
        export  _start
        call    __c_start

# On a machine without exit codes, the exit instruction would read input instead.
        export  __subleq_exit
    .if __cpu_io_exit
        beqz    R21, 1f
        subleq  -4, R21, -4
    .endif
1:      halt
