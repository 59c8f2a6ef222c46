# The keyboard gives a key's USB usage when it goes down, and minus that when it comes up.

.equ KEY_A, 4
.equ KEY_D, 7
.equ KEY_Q, 20
.equ KEY_R, 21
.equ KEY_X, 27
.equ KEY_Z, 29
.equ KEY_1, 30
.equ KEY_ENTER, 40
.equ KEY_ESCAPE, 41
.equ KEY_SPACE, 44
.equ KEY_MINUS, 45
.equ KEY_PLUS, 46
.equ KEY_RIGHT, 79
.equ KEY_LEFT, 80
.equ KEY_DOWN, 81
.equ KEY_UP, 82

# Goes to `label` if the event in R20 is any of these.
.macro on_key label:req, keys:vararg
    .irp key, \keys
        beq     R20, =\key, \label
    .endr
.endm

        .text
# Waits for a key to go down, and returns it.
        function wait_for_key
1:      getc    R20
        bgtz    R20, 2f
        bltz    R20, 1b
        call    rest
        jmp     1b
2:      endfunction
