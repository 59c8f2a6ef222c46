version: 1
cases:
  - name: subleq copies itself
    machine: subleq
    program: ../../firmware/subleq/replicator.s
    expect:
      stop: halted
      instructions: 521
      cycles: 3514
      memory: {64: [24, 24, 5, 24, 55, 3, 33, 33]}
      dump: {crc32: 0x89BF22B6}
  - name: subleq-cubff copies itself
    machine: subleq-cubff
    program: ../../firmware/subleq-cubff/replicator.s
    expect:
      stop: halted
      instructions: 521
      cycles: 2993
      memory: {64: [24, 24, 3, 24, 52, 6, 33, 33]}
      dump: {crc32: 0xAD838FFB}
  - name: rsubleq4 copies itself
    machine: rsubleq4
    program: ../../firmware/rsubleq4/replicator.s
    expect:
      stop: halted
      instructions: 258
      cycles: 1804
      memory: {64: [9, 25, 26, 4, 4, 5, 24, 4]}
      dump: {crc32: 0xD20E7B1F}
