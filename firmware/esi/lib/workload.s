# What the benchmark workloads share. They are written as the compiler would emit them: operators are
# calls into the runtime, and each function saves its registers on the stack.
#
# A workload defines `round`, which is run ROUNDS times with the timer armed and folds its results into
# the checksum. The checksum does not depend on the machine, the timer or the runtime that is linked.

.include "macros.s"
.include "runtime.s"
.include "text.s"
.include "ticker.s"

# dest = left OPERATION right, where OPERATION is mul, and, or, xor, shl, srl or sra
.macro compute dest:req, operation:req, left:req, right
        call    __subleq_\operation, \left, \right
        mov     \dest, R20
.endm

# KIND is sdivrem or udivrem.
.macro quotient dest:req, kind:req, left:req, right:req
        call    __subleq_\kind, \left, \right
        mov     \dest, R21
.endm

.macro remainder dest:req, kind:req, left:req, right:req
        call    __subleq_\kind, \left, \right
        mov     \dest, R22
.endm

# checksum = 33 * checksum + value
.macro tally value:req
        muli    checksum, 33
        add     checksum, \value
.endm

.ifndef REPEATS                         # for a source that includes a workload to make it longer
.equ REPEATS, 1
.endif

        variable checksum
        variable random_state, 1

        .text
main:   call    start_ticker
        li      R3, ROUNDS * REPEATS
1:      call    round
        loop    R3, 1b
        print   "checksum "
        call    print_number, checksum, =16, =8
        putc    ='\n'
        halt

# R20 = 32 bits from a linear congruential generator
        function random_word
        compute random_state, mul, random_state, =1664525
        addi    random_state, 1013904223
        mov     R20, random_state
        endfunction

# R20 = a number below R21, which is at most 65,536
        function random_below, R3
        mov     R3, R21
        call    random_word
        call    __subleq_srl_16, R20
        call    __subleq_mul, R20, R3
        call    __subleq_srl_16, R20
        endfunction
