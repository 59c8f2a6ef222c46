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
        putc    R21
        keep_low_bits R21, 8
        mov     R20, R21
        ret

# The port reads 0 both while it waits and after the last byte, so the end of the input is never seen.
        export  __fgetc_unlocked, getc, getchar, fgetc
1:      getc    R20
        blez    R20, 1b
        ret

        export  fflush
        clr     R20
        ret

# write(file, bytes, count)
        export  write
        function .Lwrite, R3, R4, R5
        mov     R3, R22
        mov     R4, R23
        mov     R5, R23
        blez    R4, 2f
1:      call    __subleq_lb, R3
        putc    R20
        inc     R3
        loop    R4, 1b
2:      mov     R20, R5
        endfunction

# read(file, bytes, count) waits for one byte.
        export  read
        function .Lread, R3
        clr     R20
        blez    R23, 1f
        mov     R3, R22
        call    fgetc
        call    __subleq_sb, R3, R20
        li      R20, 1
1:      endfunction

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
        putc    ='\n'
        endfunction
