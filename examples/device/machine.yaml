version: 1
name: subleq16-multiplier
extends: subleq16
devices:
  ram:    {size: 0x7000}
  mul:    {type: multiplier, at: 0x7000, wait_states: 2}
  number: {type: output_port, at: 0x7010}
