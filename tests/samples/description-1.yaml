version: 1
name: sample
summary: A description in version 1 of the format
extends: subleq16
language: subleq
clock_rate: 2_000_000
cpu:
  halt: {pc_from: 0x4000}
devices:
  ram:    {size: 16KiB, wait_states: 1}
  boot:   {type: rom, at: 0x2000, size: 256}
  screen: {type: framebuffer, at: 0x3000, width: 16, height: 16, format: mono}
