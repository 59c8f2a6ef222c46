# Copies the first half of its tape over the second, from the last byte down, and halts.
#
# subleq a, b, c: [a] -= [b], and if that is 0 or less, go to the address stored at c.
# So even going on to the next instruction needs a stored address. To fit in 64 bytes, six of those are
# kept in the branch operands of instructions whose result is always positive.

        subleq  clear, clear, 1f+2
1:      subleq  clear, minus_127, 1b
        subleq  store, store, 1f+2
1:      subleq  store, minus_127, 1b
        subleq  clear+1, clear+1, 1f+2
1:      subleq  clear+1, minus_127, 1b
        subleq  load+1, load+1, to_source
source: subleq  load+1, plus_65, to_clear       # -65 names byte 63, and stays negative down to byte 0

clear:  subleq  0, 0, back1+2
empty:  subleq  carry, carry, back2+2
load:   subleq  carry, 0, back3+2
store:  subleq  0, carry, to_back1
back1:  subleq  clear, one, empty
back2:  subleq  clear+1, one, load
back3:  subleq  store, one, store
        subleq  load+1, one, to_clear
        subleq  carry, carry, minus_127         # as an address that is 129, off the tape: halt

to_source:  .byte source
to_clear:   .byte clear
to_back1:   .byte back1
one:        .byte 1
minus_127:  .byte -127
plus_65:    .byte 65
carry:      .byte 0

        .org    128                             # the tape's second half, empty
