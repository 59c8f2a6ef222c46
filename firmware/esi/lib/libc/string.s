.include "../macros.s"

        .text
        export  memcpy
        jmp     __subleq_memcpy
        export  memmove
        jmp     __subleq_memmove
        export  memset
        jmp     __subleq_memset

        export  strlen
        function .Lstrlen, R3, R4
        mov     R3, R21
        clr     R4
1:      call    __subleq_lb, R3
        blez    R20, 2f
        inc     R3
        inc     R4
        jmp     1b
2:      mov     R20, R4
        endfunction

        export  strcmp
        function .Lstrcmp, R3, R4, R5
        mov     R3, R21
        mov     R4, R22
1:      call    __subleq_lb, R4
        mov     R5, R20
        call    __subleq_lb, R3
        sub     R20, R5
        inc     R3
        inc     R4
        blez    R5, 2f
        beqz    R20, 1b
2:      endfunction
