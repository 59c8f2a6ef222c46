# Copies the first half of its tape over the second, from the last byte down, and halts.
#
# subleq a, b, c, d: [a] = [b] - [c], and if that is 0 or less, go to d. All four count from the instruction.

.macro  set     result, left, right, branch
here\@: subleq  \result-here\@, \left-here\@, \right-here\@, \branch-here\@
.endm

        set     copy+1, last, zero, aim         # each run starts afresh from byte 63
aim:    set     copy, copy+1, minus_64, copy    # the target is 64 bytes further on
copy:   set     copy, copy, zero, step
step:   set     copy+1, copy+1, one, test
test:   set     spare, first, copy+1, aim
        set     spare, zero, zero, 127          # no whole instruction fits there: halt

first:      .byte 0-copy
last:       .byte 63-copy
zero:       .byte 0
one:        .byte 1
minus_64:   .byte -64
spare:      .byte 0

        .org    128                             # the tape's second half, empty
