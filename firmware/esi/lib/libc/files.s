# File descriptors. The only file that opens is /dev/fb0, which is the screen as Linux presents it. Reading and
# writing any other descriptor uses the console. open and ioctl have variable arguments, all on the stack.

.include "../macros.s"

.equ SCREEN_FILE, 3
.equ FBIOGET_VSCREENINFO, 0x4600
.equ FBIOGET_FSCREENINFO, 0x4602
.equ MAP_ANONYMOUS, 0x20
.equ PAGE_SIZE, 4096

.ifdef __screen_at
.equ SCREEN_AT, __screen_at
.equ SCREEN_WIDTH, __screen_width
.equ SCREEN_HEIGHT, __screen_height
.else
.equ SCREEN_AT, 0
.equ SCREEN_WIDTH, 0
.equ SCREEN_HEIGHT, 0
.endif
.equ SCREEN_SIZE, 4 * SCREEN_WIDTH * SCREEN_HEIGHT

        variable screen_position
        variable error_number

        .pushsection .rodata
        .balign 4
screen_path:
        .asciz  "/dev/fb0"
        .balign 4
fixed_screen_info:                      # Linux's struct fb_fix_screeninfo
        .asciz  "ESI"
        .org    fixed_screen_info + 16
        .word   SCREEN_AT, SCREEN_SIZE
        .word   0, 0, 2                 # packed pixels, in true colour
        .word   0, 0                    # no panning
        .word   4 * SCREEN_WIDTH        # the bytes in a row
        .org    fixed_screen_info + 68
.equ FIXED_INFO_SIZE, . - fixed_screen_info
variable_screen_info:                   # Linux's struct fb_var_screeninfo
        .word   SCREEN_WIDTH, SCREEN_HEIGHT
        .word   SCREEN_WIDTH, SCREEN_HEIGHT, 0, 0       # the virtual size, and the offset within it
        .word   32, 0                   # bits per pixel, not grey
        .word   16, 8, 0,  8, 8, 0,  0, 8, 0            # the place and width of red, green and blue
        .org    variable_screen_info + 160
.equ VARIABLE_INFO_SIZE, . - variable_screen_info
        .popsection

# A routine jumps to one of these to set errno and return -1.
.macro .failure name, number
fail_with_\name:
        li      error_number, \number
        li      R20, -1
        ret
.endm

.macro .unless_screen file, label
        blez    screen_opens, \label
        bne     \file, =SCREEN_FILE, \label
.endm

        .text
        .failure enoent, 2
        .failure ebadf, 9
        .failure enomem, 12
        .failure enodev, 19
        .failure einval, 22
        .failure enotty, 25
        .failure enospc, 28
        .failure espipe, 29

        export  __errno_location
        li      R20, error_number
        ret

# copy_result(destination, source, size) returns 0.
        function copy_result
        call    __subleq_memcpy
        clr     R20
        endfunction

# open(path, flags, ...)
        export  open64, open
    .if SCREEN_SIZE == 0
        jmp     fail_with_enoent
    .endif
        mov     R21, SP|I
        push    RA
        call    strcmp, R21, =screen_path
        pop     RA
        bnez    R20, fail_with_enoent
        inc     screen_opens
        clr     screen_position
        li      R20, SCREEN_FILE
        ret

        export  close
        clr     R20
        bltz    R21, fail_with_ebadf
        ble     R21, =2, 1f
        .unless_screen R21, fail_with_ebadf
        dec     screen_opens
        jmp     print_held_bytes
1:      ret

# ioctl(file, request, result)
        export  ioctl
        mov     T0, SP|I
        lw      T1, SP, 4
        lw      R21, SP, 8
        .unless_screen T0, fail_with_enotty
        li      R22, fixed_screen_info
        li      R23, FIXED_INFO_SIZE
        beq     T1, =FBIOGET_FSCREENINFO, copy_result
        li      R22, variable_screen_info
        li      R23, VARIABLE_INFO_SIZE
        beq     T1, =FBIOGET_VSCREENINFO, copy_result
        jmp     fail_with_enotty

# mmap(address, size, protection, flags, file, offset). As on any Linux without an MMU, a mapping of the
# screen is the screen itself. An anonymous one comes from the heap.
        export  mmap
        blez    R22, fail_with_einval
        push    RA, R22
        call    __subleq_and, R24, =MAP_ANONYMOUS
        pop     RA, R22
        bgtz    R20, .Lmap_anonymous
        mov     T0, SP|I
        .unless_screen T0, fail_with_enodev
        lw      R20, SP, 4
        bltz    R20, fail_with_einval
        li      T0, (SCREEN_SIZE + PAGE_SIZE - 1) & -PAGE_SIZE
        sub     T0, R20
        blez    T0, fail_with_einval
        bgt     R22, T0, fail_with_einval
        addi    R20, SCREEN_AT
        ret
.Lmap_anonymous:
        addi    R22, PAGE_SIZE
        push    RA
        call    calloc, R22, ONE
        pop     RA
        blez    R20, fail_with_enomem
        addi    R20, PAGE_SIZE - 1
        mov     R21, R20
        li      R22, -PAGE_SIZE
        jmp     __subleq_and

# Like free, this gives no memory back.
        export  munmap
        clr     R20
        ret

# lseek(file, offset, whence)
        export  lseek
        .unless_screen R21, fail_with_espipe
        beqz    R23, 2f
        bne     R23, ONE, 1f
        add     R22, screen_position
        jmp     2f
1:      bne     R23, =2, fail_with_einval
        addi    R22, SCREEN_SIZE
2:      bltz    R22, fail_with_einval
        mov     screen_position, R22
        mov     R20, R22
        ret

# Shortens a transfer of R23 bytes to what is left of the screen, and moves the position past it.
.macro .take_from_screen address, if_at_end
        li      T0, SCREEN_SIZE
        subleq  screen_position, T0, \if_at_end
        ble     R23, T0, .Lfits\@
        mov     R23, T0
.Lfits\@:
        mov     \address, screen_position
        addi    \address, SCREEN_AT
        add     screen_position, R23
.endm

# write(file, bytes, count)
        export  write
        clr     R20
        blez    R23, .Lreturn
        .unless_screen R21, .Lwrite_console
        .take_from_screen R21, fail_with_enospc
        jmp     .Ltransfer

# read(file, bytes, count). On the console it waits for one byte.
        export  read
        clr     R20
        blez    R23, .Lreturn
        .unless_screen R21, .Lread_console
        mov     R21, R22
        .take_from_screen R22, .Lreturn
        function .Ltransfer, R3
        mov     R3, R23
        call    __subleq_memmove
        mov     R20, R3
        endfunction
.Lreturn:
        ret

        function .Lwrite_console, R3, R4, R5
        mov     R3, R22
        mov     R4, R23
        mov     R5, R23
1:      call    __subleq_lb, R3
        call    put_byte, R20
        inc     R3
        loop    R4, 1b
        mov     R20, R5
        endfunction

        function .Lread_console, R3
        mov     R3, R22
        call    fgetc
        subleq  MINUS_ONE, R20, 1f      # the end of input, -1, becomes a count of 0
        dec     R20
        call    __subleq_sb, R3, R20
        li      R20, 1
1:      endfunction
