# The start and the end of a C program, and its heap.

.include "../bit_scan.s"

.ifdef __screen_at
.equ HEAP_END, __screen_at
.else
.equ HEAP_END, 64 << 20
.endif

        variable heap_top

        .text
# __uClibc_main(main, argc, argv, init) is called by a compiled program's _start. The stack grows down from
# the initial SP, and the heap grows up from just above it.
        export  __uClibc_main
        mov     R3, R21
        mov     heap_top, SP
        addi    heap_top, 256
        blez    R24, 1f
        call    R24|I
1:      li      R4, __init_array_start
2:      bge     R4, =__init_array_end, 3f
        mov     R5, R4|I
        call    R5|I
        addi    R4, 4
        jmp     2b
3:      call    R3|I, ONE, =arguments, =environment
        mov     R21, R20

# Only `esi` has an exit code. Elsewhere its exit instruction reads input, so that is used only for a failure.
        export  _exit, exit
        mov     R3, R21
        call    print_held_bytes
        beqz    R3, 1f
        subleq  -4, R3, -4
1:      halt

        export  abort
        call    exit, =134

# Memory is never reused, so a new block is always zeros.
        export  calloc
        push    RA
        call    __subleq_mul
        pop     RA
        mov     R21, R20
        export  malloc
        clr     R20
        bltz    R21, 1f
        bgt     R21, =HEAP_END, 1f
        addi    R21, 3                  # round up to whole words
        mov     T0, R21
        keep_low_bits T0, 2
        sub     R21, T0
        li      T0, HEAP_END
        sub     T0, heap_top
        bgt     R21, T0, 1f
        mov     R20, heap_top
        add     heap_top, R21
        export  free
1:      ret

        .pushsection .rodata
        .balign 4
arguments:
        .word   1f
environment:
        .word   0
1:      .asciz  "a.out"
        .balign 4
        .popsection
