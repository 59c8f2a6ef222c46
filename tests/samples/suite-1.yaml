# A suite in version 1 of the format. The program copies one byte of input to its output, and halts.
version: 1
defaults:
  machine: subleq16
  set: [devices.ram.wait_states=0]
  program: suite-1.dec
  max_instructions: 100
cases:
  - name: echoes
    input: "A"
    seed: 0
    max_cycles: 1000
    engines: [cycle, interp, jit, rtl]
    keys: [{at: 0, tap: enter}]
    expect:
      stop: halted
      exit_code: 0
      instructions: 3
      cycles: 15
      output: "A"
      output_contains: "A"
      memory: {9: [65, 0]}
      dump: {start: 18, end: 19, crc32: 0xD3D99E8B}
      report: {pc: 65535}
