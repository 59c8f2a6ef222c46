# Unbuffered input and output.

.include "../bit_scan.s"

# The compiler inlines getc and putc as accesses to the FILE's buffer. A FILE of zeros has no buffer, so they
# fall back on calling the functions.
        array   console_file, 32

        .pushsection .data
        .balign 4
        export  __stdin, __stdout, stdin, stderr, stdout
        .word   console_file
        .popsection

        .text
        export  __fputc_unlocked, putc, putchar, fputc
        keep_low_bits R21, 8
        mov     R20, R21
        jmp     put_byte

        export  __fgetc_unlocked, getc, getchar, fgetc
        jmp     get_byte

        export  fflush
        clr     R20
        ret

# fwrite(bytes, size, count, file)
        export  fwrite
        function .Lfwrite, R3, R4
        mov     R3, R21
        mov     R4, R23
        call    __subleq_mul, R23
        call    write, ONE, R3, R20
        mov     R20, R4
        endfunction

        export  fputs
        function .Lfputs, R3
        mov     R3, R21
        call    strlen
        call    write, ONE, R3, R20
        endfunction

        export  puts
        function .Lputs
        call    fputs
        call    put_byte, ='\n'
        endfunction
