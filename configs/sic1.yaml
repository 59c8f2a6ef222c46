version: 1
name: sic1
summary: The 8-bit SIC-1, as its manual has it
language: sic1
clock_rate: 1_000_000
cpu:
  type: subleq
  word_bits: 8
  address_unit: byte
  operands: [target, source, branch]
  halt: {pc_from: 253}
  count_accesses: true
devices:
  ram:    {type: ram, at: 0, size: 253, wait_states: 0}
  input:  {type: input_port, at: 253, format: numbers, at_end: stop}
  output: {type: output_port, at: 254, format: numbers}
  halt:   {type: halt, at: 255, stops: true}
