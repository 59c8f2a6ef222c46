# The console, and its terminal settings.
#
# A program that draws among the text of Linux's console first asks for the cursor's position, with ESC [ 6 n.
# Here text goes to the host, so the screen's cursor stays in the top left corner. While the screen is open,
# the library gives that answer itself, and the host's terminal never sees the question.

.include "../macros.s"

.equ QUERY_SIZE, 4 * 4

        string  cursor_query, "\033[6n"
        string  cursor_answer, "\033[1;1R"
        variable screen_opens           # how often /dev/fb0 has been opened and not closed
        variable held_size              # how much of cursor_query has been written, and held back
        variable unread_answer, ZERO    # points at the answer's next character, or at a 0

        .text
# put_byte(byte) keeps R20 and R21.
put_byte:
        blez    screen_opens, 2f
        mov     T0, held_size
        addi    T0, cursor_query
        bne     R21, T0|I, 1f
        addi    held_size, 4
        blt     held_size, =QUERY_SIZE, 3f
        clr     held_size
        li      unread_answer, cursor_answer
        ret
1:      blez    held_size, 2f
        push    RA
        call    print_held_bytes
        pop     RA
        jmp     put_byte
2:      putc    R21
3:      ret

# Prints what has turned out not to be a cursor query. It changes only T0 and T15.
print_held_bytes:
        li      T0, cursor_query
1:      blez    held_size, 2f
        putc    T0|I
        addi    T0, 4
        addi    held_size, -4
        jmp     1b
2:      ret

# Waits for a byte. It returns -1 at the end of input, on a console that reads -1 there.
get_byte:
        mov     R20, unread_answer|I
        blez    R20, 1f
        addi    unread_answer, 4
        ret
1:      getc    R20
        bgtz    R20, 2f
        bne     R20, MINUS_ONE, 1b
2:      ret

# The console has one mode: bytes of 8 bits, each as it arrives, with no echo.
        .pushsection .rodata
        .balign 4
terminal_settings:                      # uClibc's struct termios
        .word   0, 0, 0x30 | 0x80, 0    # the input, output, control (CS8 and CREAD) and local modes
        .byte   0                       # the line discipline
        .byte   0, 0, 0, 0, 0, 0, 1     # the control characters, up to VMIN
        .org    terminal_settings + 60
.equ TERMINAL_SETTINGS_SIZE, . - terminal_settings
        .popsection

# tcgetattr(file, settings)
        export  tcgetattr
        bltz    R21, fail_with_enotty
        bgt     R21, =2, fail_with_enotty
        mov     R21, R22
        li      R22, terminal_settings
        li      R23, TERMINAL_SETTINGS_SIZE
        jmp     copy_result

# tcsetattr(file, when, settings) accepts any settings for the console, and leaves the mode as it is.
        export  tcsetattr
        bltz    R21, fail_with_enotty
        bgt     R21, =2, fail_with_enotty
        clr     R20
        ret

        export  isatty
        clr     R20
        bltz    R21, 1f
        bgt     R21, =2, 1f
        inc     R20
1:      ret
