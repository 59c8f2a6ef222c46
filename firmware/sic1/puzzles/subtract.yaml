version: 1
name: subtract
task: Read two numbers at a time, and write the first less the second.
tests:
  - rows:
      - [[9, 4], [5]]
      - [[4, 9], [-5]]
      - [[-30, -45], [15]]
      - [[17, 17], [0]]
  - rows:
      - [[0, 127], [-127]]
      - [[-1, 127], [-128]]
      - [[-128, -128], [0]]
random:
  rows: 4
  let:
    a: random(-63, 63)
    b: random(-63, 63)
  input: a, b
  output: a - b
