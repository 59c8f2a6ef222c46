# Prints a greeting: minuend run firmware/esi/hello.s

.include "lib/macros.s"

        string  greeting, "Hello from one instruction.\n"

main:   li      R3, greeting
1:      blez    R3|I, 2f
        putc    R3|I
        addi    R3, 4
        jmp     1b
2:      halt
