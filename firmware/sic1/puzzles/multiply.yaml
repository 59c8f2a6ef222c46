version: 1
name: multiply
task: Read two numbers at a time, neither negative, and write their product.
tests:
  - rows:
      - [[3, 4], [12]]
      - [[6, 7], [42]]
      - [[12, 1], [12]]
      - [[5, 0], [0]]
  - rows:
      - [[0, 0], [0]]
      - [[0, 9], [0]]
      - [[127, 1], [127]]
      - [[1, 127], [127]]
random:
  rows: 4
  let:
    a: random(0, 11)
    b: random(0, 11)
  input: a, b
  output: a * b
