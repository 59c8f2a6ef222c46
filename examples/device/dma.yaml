version: 1
name: subleq16-dma
extends: subleq16
cpu:
  interrupt_vector: 0x6FFE
devices:
  ram:    {size: 0x7000}
  dma:    {type: dma, at: 0x7000, cycles_per_word: 20_000, irq: interrupt}
  number: {type: output_port, at: 0x7010}
