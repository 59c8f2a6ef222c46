version: 1
name: echo
task: Write each input as it is.
tests:
  - rows:
      - [[12], [12]]
      - [[-9], [-9]]
      - [[100], [100]]
      - [[0], [0]]
  - rows:
      - [[127], [127]]
      - [[-128], [-128]]
      - [[-1], [-1]]
random:
  rows: 6
  let:
    x: random(-128, 127)
  input: x
  output: x
