version: 1
name: subleq
summary: SUBLEQ on a byte tape; a branch goes to the byte that its operand points at
language: subleq
clock_rate: 1_000_000
cpu:
  type: subleq
  word_bits: 8
  operands: [target, source, branch]
  wrap: true
  late_branch: true
  branch_pointer: true
  halt: {off_end: true}
devices:
  ram: {type: ram, at: 0, size: program, wait_states: 0}
