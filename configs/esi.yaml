version: 1
name: esi
summary: The 32-bit ESI machine, as its specification has it
language: esi
clock_rate: 1_000_000_000
cpu:
  type: subleq
  word_bits: 32
  address_unit: byte
  operands: [source, target, branch]
  indirect: true
  signed_addresses: true
  unaligned: fault
  io: {at: -4, then: branch, exit: true}
  halt: {branch_to_zero: true}
devices:
  ram:      {type: ram, at: 0, size: 1536MiB, wait_states: 0}
  timer:    {type: timer, at: 0, period: 300000, counts: untaken, overshoot: 2}
  clock:    {type: clock, at: 0x100}
  console:  {type: console, at: -4}
  keyboard: {type: keyboard, through: console}
  screen:   {type: framebuffer, at: 0x5E700000, width: 800, height: 512}
