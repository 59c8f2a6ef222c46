# Has the DMA controller copy three words, and counts the turns of a loop until its interrupt.
# Prints the last word that was copied, and then the count.
        .equ vector, 0x6FFE

        .word minus_handler, vector, 1f
1:      .word minus_from, __dma_at, 1f
1:      .word minus_to, __dma_at + 1, 1f
1:      .word minus_three, __dma_at + 2, wait

wait:   .word one, minus_turns, wait

handler:
        .word vector, vector, 1f        # disables interrupts
1:      .word copy + 2, __number_at, 1f
1:      .word minus_turns, __number_at, 1f
1:      .word one, one, -1

one:           .word 1
minus_three:   .word -3
minus_turns:   .word 0
minus_handler: .word -handler
minus_from:    .word -original
minus_to:      .word -copy
original:      .word -11, -22, -33
copy:          .word 0, 0, 0
