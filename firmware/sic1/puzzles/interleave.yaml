version: 1
name: interleave
task: Read two lists of positive numbers, equally long and each ending in 0. Write their items in turn, and one 0.
tests:
  - rows:
      - [[1, 2, 3, 0, 10, 20, 30, 0], [1, 10, 2, 20, 3, 30, 0]]
      - [[77, 0, 8, 0], [77, 8, 0]]
      - [[5, 5, 0, 6, 4, 0], [5, 6, 5, 4, 0]]
  - rows:
      - [[0, 0], [0]]
      - [[127, 1, 0, 1, 127, 0], [127, 1, 1, 127, 0]]
random:
  rows: 4
  let:
    n: random(1, 8)
    first: random(1, 99, n)
    second: random(1, 99, n)
  input: first, 0, second, 0
  output: interleave(first, second), 0
