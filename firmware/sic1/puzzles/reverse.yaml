version: 1
name: reverse
task: Read lists of positive numbers, each ending in 0, and write each backwards, with its 0 last.
tests:
  - rows:
      - [[5, 6, 7, 0], [7, 6, 5, 0]]
      - [[88, 21, 0], [21, 88, 0]]
      - [[3, 14, 15, 92, 65, 0], [65, 92, 15, 14, 3, 0]]
  - rows:
      - [[0], [0]]
      - [[127, 0], [127, 0]]
      - [[1, 127, 1, 0], [1, 127, 1, 0]]
random:
  rows: 4
  let:
    items: random(1, 99, random(1, 10))
  input: items, 0
  output: reverse(items), 0
