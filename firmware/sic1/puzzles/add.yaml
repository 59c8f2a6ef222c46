version: 1
name: add
task: Read two numbers at a time, and write their sum.
tests:
  - rows:
      - [[2, 5], [7]]
      - [[40, -13], [27]]
      - [[-8, -21], [-29]]
      - [[60, 60], [120]]
  - rows:
      - [[0, 0], [0]]
      - [[127, -128], [-1]]
      - [[-64, -64], [-128]]
random:
  rows: 4
  let:
    a: random(-63, 63)
    b: random(-63, 63)
  input: a, b
  output: a + b
