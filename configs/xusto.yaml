version: 1
name: xusto
summary: The two-dimensional stack language Xusto, with 64-bit cells
language: xusto
clock_rate: 1_000_000
cpu:
  type: xusto
  stack_limit: 16_777_216
devices:
  space:   {type: program_space, at: 0}
  console: {type: line_console, at: 0x10000}
  clock:   {type: clock, at: 0x10004}
