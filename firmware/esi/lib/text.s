# Numbers as text, and text on the console. Strings here hold one character in each word.

.ifndef TEXT_INCLUDED
.equ TEXT_INCLUDED, 1
.include "macros.s"

.equ MOST_DIGITS, 32

        .text
# format_number(value, base, least digits, buffer): writes an unsigned number right-aligned into a buffer of
# MOST_DIGITS + 1 words, and returns the address of the first digit.
        function format_number, R3, R4, R5
        mov     R3, R22
        mov     R4, R23
        mov     R5, R24
        addi    R5, 4 * MOST_DIGITS
        clr     R5|I
1:      call    __subleq_udivrem, R21, R3
        addi    R5, -4
        mov     R5|I, R22
        addi    R5|I, '0'
        subleq  =9, R22, 2f
        addi    R5|I, 'a' - '9' - 1
2:      loop    R4, 1b
        bnez    R21, 1b
        mov     R20, R5
        endfunction

# print_string(string)
print_string:
1:      mov     T0, R21|I
        blez    T0, 2f
        putc    T0
        addi    R21, 4
        jmp     1b
2:      ret

# print_number(value, base, least digits)
        array   printed_digits, MOST_DIGITS + 1
        function print_number
        call    format_number, R21, R22, R23, =printed_digits
        call    print_string, R20
        endfunction

.macro print text:req
        string  .Ltext\@, "\text"
        call    print_string, =.Ltext\@
.endm

.endif
