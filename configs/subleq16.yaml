version: 1
name: subleq16
summary: The classic 16-bit SUBLEQ machine, which runs eForth
language: subleq
clock_rate: 100_000_000
cpu:
  type: subleq
  word_bits: 16
  address_unit: word
  operands: [source, target, branch]
  io: {at: -1, then: next, port_to_port: discard}
  halt: {pc_from: 32768}
devices:
  # The 65,536th word is the console's: no instruction could read it as memory.
  ram:     {type: ram, at: 0, size: 65535, wait_states: 0}
  console: {type: console, at: -1, blocking: true, at_end: -1}
