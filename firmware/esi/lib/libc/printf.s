# printf and fprintf, with %d %i %u %x %p %c %s and %%, a width, and the flags 0 and -. An l is skipped.
# As for any function with variable arguments, all of them are on the stack.

.include "../macros.s"
.include "../text.s"

.equ .Lformat, R3
.equ .Largument, R4                     # points at the next one
.equ .Lwritten, R5
.equ .Lwidth, R6                        # what is still to be padded
.equ .Lpadding, R7                      # '0', ' ', or 0 to pad after the field
.equ .Lfield, R8
.equ .Lsign, R9

.macro .next_character
        call    __subleq_lb, .Lformat
        inc     .Lformat
.endm

.macro .next_argument
        mov     .Lfield, .Largument|I
        addi    .Largument, 4
.endm

.macro .write_character character
        call    put_byte, \character
        inc     .Lwritten
.endm

# Fills what is left of the width, if the padding is of this kind.
.macro .pad_if kind, character
        bne     .Lpadding, =\kind, .Ldone\@
.Lmore\@:
        blez    .Lwidth, .Ldone\@
        .write_character =\character
        dec     .Lwidth
        jmp     .Lmore\@
.Ldone\@:
.endm

        .text
        export  fprintf
        mov     R21, SP
        addi    R21, 4
        jmp     print_formatted
        export  printf
        mov     R21, SP

# R21 points at the format, which the other arguments follow.
        function print_formatted, R3, R4, R5, R6, R7, R8, R9
        mov     .Largument, R21
        .next_argument
        mov     .Lformat, .Lfield
        clr     .Lwritten
.Lplain:
        .next_character
        blez    R20, .Lprinted
        beq     R20, ='%', .Lconversion
.Lliteral:
        .write_character R20
        jmp     .Lplain

.Lconversion:
        clr     .Lwidth
        clr     .Lsign
        li      .Lpadding, ' '
1:      .next_character
        blez    R20, .Lprinted
        beq     R20, ='l', 1b
        bne     R20, ='-', 2f
        clr     .Lpadding
        jmp     1b
2:      blt     R20, ='0', 4f
        bgt     R20, ='9', 4f
        addi    R20, -'0'
        muli    .Lwidth, 10
        add     .Lwidth, R20
        bgtz    .Lwidth, 1b
        blez    .Lpadding, 1b
        li      .Lpadding, '0'
        jmp     1b
4:      beq     R20, ='s', .Lstring
        beq     R20, ='c', .Lcharacter
        li      R22, 16
        beq     R20, ='x', .Lunsigned_number
        beq     R20, ='p', .Lunsigned_number
        li      R22, 10
        beq     R20, ='u', .Lunsigned_number
        beq     R20, ='d', .Lsigned_number
        bne     R20, ='i', .Lliteral

.Lsigned_number:
        .next_argument
        bgez    .Lfield, .Lnumber
        negate  .Lfield
        inc     .Lsign
        jmp     .Lnumber
.Lunsigned_number:
        .next_argument
.Lnumber:
        call    format_number, .Lfield, R22, ONE, =printed_digits
        mov     .Lfield, R20
        sub     .Lwidth, .Lsign
1:      dec     .Lwidth
        addi    R20, 4
        bgtz    R20|I, 1b
        .pad_if ' ', ' '
        blez    .Lsign, 2f
        .write_character ='-'
2:      .pad_if '0', '0'
3:      .write_character .Lfield|I
        addi    .Lfield, 4
        bgtz    .Lfield|I, 3b
        jmp     .Lfield_done

.Lcharacter:
        .next_argument
        dec     .Lwidth
        .pad_if ' ', ' '
        .write_character .Lfield
        jmp     .Lfield_done

.Lstring:
        .next_argument
        call    strlen, .Lfield
        sub     .Lwidth, R20
        add     .Lwritten, R20
        .pad_if ' ', ' '
        call    fputs, .Lfield
.Lfield_done:
        .pad_if 0, ' '
        jmp     .Lplain

.Lprinted:
        mov     R20, .Lwritten
        endfunction
