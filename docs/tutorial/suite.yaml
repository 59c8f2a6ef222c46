version: 1
defaults:
  machine: pocket.yaml
  program: sketch.s
  max_instructions: 100_000
cases:
  - name: draws a staircase
    keys:
      - {at: 100, tap: right}
      - {at: 200, tap: right}
      - {at: 300, tap: up}
      - {at: 400, tap: up}
      - {at: 500, tap: right}
      - {at: 600, tap: right}
      - {at: 700, tap: q}
    expect:
      stop: halted
      output: "bye\n"
      cycles: 4015
      memory:
        pen: 0x45A4  # column 36 of row 22
      screen: staircase.png
