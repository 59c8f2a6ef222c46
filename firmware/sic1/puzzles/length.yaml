version: 1
name: length
task: Read lists of positive numbers, each ending in 0, and write how many numbers each has.
tests:
  - rows:
      - [[9, 9, 9, 0], [3]]
      - [[61, 0], [1]]
      - [[2, 71, 8, 28, 18, 0], [5]]
  - rows:
      - [[0], [0]]
      - [[127, 1, 0], [2]]
      - [[0], [0]]
random:
  rows: 4
  let:
    items: random(1, 127, random(0, 12))
  input: items, 0
  output: length(items)
