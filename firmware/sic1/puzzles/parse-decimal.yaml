version: 1
name: parse-decimal
task: Read strings that spell numbers from 0 to 127, and write the numbers.
input_format: strings
tests:
  - rows:
      - ["8", 8]
      - ["56", 56]
      - ["113", 113]
  - rows:
      - ["0", 0]
      - ["10", 10]
      - ["100", 100]
      - ["127", 127]
random:
  rows: 6
  let:
    n: random(0, 127)
  input: decimal(n), 0
  output: n
