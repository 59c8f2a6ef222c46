version: 1
name: sign
task: Write 1 for a positive input, -1 for a negative one, and 0 for 0.
tests:
  - rows:
      - [[42], [1]]
      - [[-17], [-1]]
      - [[0], [0]]
      - [[3], [1]]
      - [[-90], [-1]]
  - rows:
      - [[1], [1]]
      - [[-1], [-1]]
      - [[127], [1]]
      - [[-128], [-1]]
      - [[0], [0]]
random:
  rows: 6
  let:
    x: random(-128, 127) * pick((0, 1, 1, 1))
  input: x
  output: (x > 0) - (x < 0)
