version: 1
name: pocket
summary: A 16-bit computer with a small screen and a keyboard
language: subleq
clock_rate: 1_000_000
cpu:
  type: subleq
  word_bits: 16
  address_unit: word
  halt: {pc_from: 0x8000}
devices:
  ram:      {type: ram, at: 0, size: 8KiB}
  screen:   {type: framebuffer, at: 0x4000, width: 64, height: 48, wait_states: 2}
  keyboard: {type: keyboard, at: 0x7000}
  console:  {type: console, at: 0x7001}
