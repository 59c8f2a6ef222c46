# An instruction set made of SUBLEQ. The destination comes first. An operand is any address: a register,
# a variable, `pointer|I`, or `=5` for a constant.
#
# A macro may change Z and T15, and nothing else but its destination.

.ifndef MACROS_INCLUDED
.equ MACROS_INCLUDED, 1

# ---- Arithmetic ----

.macro clr dest:req
        subleq  \dest, \dest
.endm

.macro mov dest:req, source:req
        subleq  Z, Z
        subleq  \source, Z
        subleq  \dest, \dest
        subleq  Z, \dest
.endm

# dest = value, a number or an address
.macro li dest:req, value:req
        subleq  \dest, \dest
        subleq  =-(\value), \dest
.endm

# dest = -source; they must be different words
.macro neg dest:req, source:req
        subleq  \dest, \dest
        subleq  \source, \dest
.endm

.macro negate dest:req
        neg     T15, \dest
        mov     \dest, T15
.endm

.macro add dest:req, source:req
        subleq  Z, Z
        subleq  \source, Z
        subleq  Z, \dest
.endm

.macro addi dest:req, value:req
        subleq  =-(\value), \dest
.endm

.macro sub dest:req, source:req
        subleq  \source, \dest
.endm

.macro inc dest:req
        subleq  MINUS_ONE, \dest
.endm

.macro dec dest:req
        subleq  ONE, \dest
.endm

# dest <<= count
.macro shli dest:req, count:req
    .rept \count
        add     \dest, \dest
    .endr
.endm

# dest *= factor, a positive number
.macro muli dest:req, factor:req
    .if (\factor) & ((\factor) - 1)
        neg     T15, \dest
    .endif
        .muli_digits \dest, (\factor), 0
.endm

.macro .muli_digits dest, factor, bit
    .if \factor >> (\bit) > 1
        .muli_digits \dest, \factor, \bit + 1
        add     \dest, \dest
      .if \factor >> (\bit) & 1
        subleq  T15, \dest
      .endif
    .endif
.endm

# ---- Memory ----

# dest = the word at base + offset
.macro lw dest:req, base:req, offset=0
        mov     T15, \base
        addi    T15, \offset
        mov     \dest, T15|I
.endm

# The word at base + offset = source
.macro sw source:req, base:req, offset=0
        mov     T15, \base
        addi    T15, \offset
        mov     T15|I, \source
.endm

# dest = the address of word number `index` of the array at `array`
.macro element dest:req, array:req, index:req
        mov     \dest, \index
        shli    \dest, 2
        addi    \dest, \array
.endm

# A word of data
.macro variable name:req, value=0
        .pushsection .data
        .balign 4
\name:  .word   \value
        .popsection
.endm

# Words that start as zeros and take no room in the image
.macro array name:req, words:req
        .lcomm  \name, 4 * (\words)
.endm

# A string with one character in each word, which is far quicker to read than bytes
.macro string name:req, text:req
        .pushsection .rodata
        .balign 4
\name:  .string32 "\text"
        .popsection
.endm

# ---- Branches ----

.macro jmp label:req
        subleq  Z, Z, \label
.endm

# A three-way branch on the sign. It briefly adds 1 to a value that is not positive, so test a copy of
# anything that another task reads.
.macro bsign value:req, negative:req, zero:req, positive:req
        subleq  ZERO, \value, .Lnot_positive\@
        jmp     \positive
.Lnot_positive\@:
        subleq  MINUS_ONE, \value, .Lnegative\@
        subleq  ONE, \value, \zero
.Lnegative\@:
        subleq  ONE, \value, \negative
.endm

.macro blez value:req, label:req
        subleq  ZERO, \value, \label
.endm

.macro bgtz value:req, label:req
        subleq  ZERO, \value, .Lnext\@
        jmp     \label
.Lnext\@:
.endm

.macro bltz value:req, label:req
        bsign   \value, \label, .Lnext\@, .Lnext\@
.Lnext\@:
.endm

.macro bgez value:req, label:req
        bsign   \value, .Lnext\@, \label, \label
.Lnext\@:
.endm

.macro beqz value:req, label:req
        bsign   \value, .Lnext\@, \label, .Lnext\@
.Lnext\@:
.endm

.macro bnez value:req, label:req
        bsign   \value, \label, .Lnext\@, \label
.Lnext\@:
.endm

.macro beq left:req, right:req, label:req
        mov     T15, \left
        sub     T15, \right
        beqz    T15, \label
.endm

.macro bne left:req, right:req, label:req
        mov     T15, \left
        sub     T15, \right
        bnez    T15, \label
.endm

# These four look at the sign of the difference, which must fit in a word.
.macro ble left:req, right:req, label:req
        mov     T15, \left
        subleq  \right, T15, \label
.endm

.macro blt left:req, right:req, label:req
        mov     T15, \left
        inc     T15
        subleq  \right, T15, \label
.endm

.macro bge left:req, right:req, label:req
        ble     \right, \left, \label
.endm

.macro bgt left:req, right:req, label:req
        blt     \right, \left, \label
.endm

# Counts down, and branches while the counter is still positive.
.macro loop counter:req, label:req
        subleq  ONE, \counter, .Lnext\@
        jmp     \label
.Lnext\@:
.endm

# ---- Functions ----
# As in compiled code: arguments go in R21 to R24, the result in R20 and the return address in RA.
# A function may change R20 to R24 and T0 to T15, and must keep the other registers.

# The arguments are moved in order, so a later one cannot be an earlier one's register.
.macro call target:req, arguments:vararg
        .pass_arguments \arguments
        li      RA, .Lreturn\@
        jmp     \target
.Lreturn\@:
.endm

.macro .pass_arguments first, second, third, fourth
        .pass   R21, \first
        .pass   R22, \second
        .pass   R23, \third
        .pass   R24, \fourth
.endm

.macro .pass register, value
    .ifnb \value
      .ifnc \value, \register
        mov     \register, \value
      .endif
    .endif
.endm

.macro ret
        jmp     RA|I
.endm

# The stack holds values negated, which saves half the work.
.macro push first, rest:vararg
    .ifnb \first
        addi    SP, -4
        neg     SP|I, \first
        push    \rest
    .endif
.endm

# Takes the same list as the matching push.
.macro pop first, rest:vararg
    .ifnb \first
        pop     \rest
        neg     \first, SP|I
        addi    SP, 4
    .endif
.endm

# Starts a function that calls others, or uses registers that it must keep. `endfunction` returns.
.macro function name:req, kept:vararg
\name:  push    RA, \kept
    .macro endfunction
        pop     RA, \kept
        ret
        .purgem endfunction
    .endm
.endm

# Labels that other files can use, and that a global symbol of the same name replaces.
.macro export names:vararg
    .irp name, \names
        .weak   \name
\name:
    .endr
.endm

# ---- Ports ----

.macro putc source:req
        subleq  \source, -4
.endm

# dest = the next byte or key, or 0 if there is none
.macro getc dest:req
        clr     \dest
        subleq  -4, \dest
.endm

# Any instruction whose branch operand is 0 halts the machine, whether it branches or not.
.macro halt
        jmp     0
.endm

.endif
