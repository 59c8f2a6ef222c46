version: 1
name: tally
task: For each input, write that many 1s and then a 0.
tests:
  - rows:
      - [[2], [1, 1, 0]]
      - [[4], [1, 1, 1, 1, 0]]
      - [[1], [1, 0]]
      - [[6], [1, 1, 1, 1, 1, 1, 0]]
  - rows:
      - [[0], [0]]
      - [[0], [0]]
      - [[13], [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0]]
random:
  rows: 4
  let:
    n: random(0, 12)
  input: n
  output: repeat(1, n), 0
