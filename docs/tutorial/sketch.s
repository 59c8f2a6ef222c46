# Draws with the arrow keys. Q quits.

.equ PIXELS, __screen_width * __screen_height
.equ CENTRE, __screen_at + PIXELS / 2 + __screen_width / 2

.macro sub a, b                         # b -= a, and go on whatever the result
        .word \a, \b, next\@
next\@:
.endm

.macro jump to
        .word zero, zero, \to
.endm

.macro move step                        # pen += step, modulo the size of the screen
        sub step\@, pen
        jump check
step\@: .word -((\step + PIXELS) % PIXELS)
.endm

draw:   .word ink                       # An instruction whose target is the pen.
pen:    .word CENTRE, wait

wait:   sub t, t
        sub key, key
        sub __keyboard_at, t
        sub t, key                      # a USB usage; 0 for none, below 0 for a release
        .word n19, key, wait
        .word one, key, quit            # 20 is Q
        .word n58, key, wait
        .word one, key, right           # 79 to 82 are the arrows
        .word one, key, left
        .word one, key, down
        .word one, key, up
        jump wait

right:  move 1
left:   move -1
down:   move __screen_width
up:     move -__screen_width

check:  sub t, t
        sub pen, t
        .word minus_end, t, wrap        # end - pen <= 0: the pen has left the screen
        jump draw
wrap:   sub pixels, pen
        jump draw

quit:   sub bye, __console_at           # The console reads as 0, so this prints -bye.
        sub bye + 1, __console_at
        sub bye + 2, __console_at
        sub bye + 3, __console_at
        jump 0x8000

zero:      .word 0
one:       .word 1
n19:       .word 19
n58:       .word 58
t:         .word 0
key:       .word 0
ink:       .word -0x07E0                # green, in RGB565
pixels:    .word PIXELS
minus_end: .word -(__screen_at + PIXELS)
bye:       .word -'b', -'y', -'e', -10
