version: 1
name: sort
task: Read lists of positive numbers, each ending in 0, and write each from least to greatest, with its 0 last.
tests:
  - rows:
      - [[31, 4, 15, 0], [4, 15, 31, 0]]
      - [[92, 65, 35, 89, 79, 0], [35, 65, 79, 89, 92, 0]]
      - [[6, 2, 6, 4, 3, 3, 0], [2, 3, 3, 4, 6, 6, 0]]
  - rows:
      - [[0], [0]]
      - [[127, 1, 0], [1, 127, 0]]
      - [[7, 7, 7, 0], [7, 7, 7, 0]]
      - [[8, 7, 6, 5, 4, 3, 2, 1, 0], [1, 2, 3, 4, 5, 6, 7, 8, 0]]
random:
  rows: 4
  let:
    items: random(1, 99, random(1, 16))
  input: items, 0
  output: sort(items), 0
