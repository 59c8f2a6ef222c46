version: 1
name: negate
task: Write each input with its sign changed.
tests:
  - rows:
      - [[7], [-7]]
      - [[-20], [20]]
      - [[64], [-64]]
      - [[-1], [1]]
  - rows:
      - [[0], [0]]
      - [[127], [-127]]
      - [[-127], [127]]
random:
  rows: 6
  let:
    x: random(-127, 127)
  input: x
  output: -x
