version: 1
name: maximum
task: Read lists of positive numbers, each ending in 0, and write the largest of each.
tests:
  - rows:
      - [[14, 92, 65, 0], [92]]
      - [[35, 0], [35]]
      - [[8, 9, 7, 9, 3, 0], [9]]
  - rows:
      - [[127, 1, 0], [127]]
      - [[1, 127, 0], [127]]
      - [[1, 0], [1]]
random:
  rows: 4
  let:
    items: random(1, 99, random(1, 10))
  input: items, 0
  output: max(items)
