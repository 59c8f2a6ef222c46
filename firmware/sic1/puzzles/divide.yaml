version: 1
name: divide
task: Read a number that is not negative and a positive divisor, and write the quotient and the remainder.
tests:
  - rows:
      - [[17, 5], [3, 2]]
      - [[48, 6], [8, 0]]
      - [[3, 8], [0, 3]]
      - [[100, 9], [11, 1]]
  - rows:
      - [[0, 4], [0, 0]]
      - [[127, 1], [127, 0]]
      - [[127, 127], [1, 0]]
      - [[126, 127], [0, 126]]
random:
  rows: 4
  let:
    a: random(0, 127)
    b: random(1, 20)
  input: a, b
  output: a / b, a % b
