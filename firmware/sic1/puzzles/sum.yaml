version: 1
name: sum
task: Read lists of positive numbers, each ending in 0, and write the total of each.
tests:
  - rows:
      - [[4, 8, 15, 0], [27]]
      - [[23, 0], [23]]
      - [[10, 20, 30, 40, 0], [100]]
  - rows:
      - [[0], [0]]
      - [[127, 0], [127]]
      - [[1, 1, 1, 1, 1, 1, 0], [6]]
random:
  rows: 4
  let:
    items: random(1, 15, random(0, 8))
  input: items, 0
  output: sum(items)
