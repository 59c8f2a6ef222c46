# Copies the first half of its tape over the second, from the last byte down, and halts.
# The copy is made while the pointers move, so it sets them afresh each time it starts.
#
# subleq a, b, c: [a] -= [b], and if that is 0 or less, go to c.

        subleq  clear, clear
        subleq  clear, minus_127
        subleq  store, store
        subleq  store, minus_127
        subleq  clear+1, clear+1
        subleq  clear+1, minus_127
        subleq  load+1, load+1
        subleq  load+1, plus_65         # -65 names byte 63, and stays negative down to byte 0

clear:  subleq  0, 0
        subleq  carry, carry
load:   subleq  carry, 0
store:  subleq  0, carry
        subleq  clear, one
        subleq  clear+1, one
        subleq  store, one
        subleq  load+1, one, clear
        subleq  carry, carry, 255       # off the tape: halt

one:        .byte 1
minus_127:  .byte -127
plus_65:    .byte 65
carry:      .byte 0

        .org    128                     # the tape's second half, empty
