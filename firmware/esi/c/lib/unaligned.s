# Loads and stores of words and halfwords at any address, for -mno-strict-align. They are called as the
# runtime's lh and sh are.

# Falls through if R21 is a multiple of `size`.
.macro .check_alignment size, otherwise
        li      T4, \size
        mov     T0, R21
        keep_low_bits T0, \size / 2
        bgtz    T0, \otherwise
.endm

        .text
        export  __c_unaligned_lw
        .check_alignment 4, .Lload_bytes
        mov     R20, R21|I
        ret

        export  __c_unaligned_sw
        .check_alignment 4, .Lstore_bytes
        mov     R21|I, R22
        ret

        export  __c_unaligned_lh
        .check_alignment 2, .Lload_bytes
        jmp     __subleq_lh

        export  __c_unaligned_sh
        .check_alignment 2, .Lstore_bytes
        jmp     __subleq_sh

# T4 counts the bytes.
        function .Lload_bytes, R3, R4, R5
        mov     R3, R21
        mov     R4, T4
        add     R3, R4
        clr     R5
1:      dec     R3
        call    __subleq_lb, R3
        shli    R5, 8
        add     R5, R20
        loop    R4, 1b
        mov     R20, R5
        endfunction

        function .Lstore_bytes, R3, R4, R5
        mov     R3, R21
        mov     R4, T4
        mov     R5, R22
1:      call    __subleq_sb, R3, R5
        call    __subleq_srl_8, R5
        mov     R5, R20
        inc     R3
        loop    R4, 1b
        endfunction
