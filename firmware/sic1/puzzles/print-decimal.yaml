version: 1
name: print-decimal
task: Read numbers from 0 to 127, and write each as a string of digits.
output_format: strings
tests:
  - rows:
      - [6, "6"]
      - [73, "73"]
      - [121, "121"]
  - rows:
      - [0, "0"]
      - [9, "9"]
      - [10, "10"]
      - [99, "99"]
      - [100, "100"]
      - [109, "109"]
      - [127, "127"]
random:
  rows: 6
  let:
    n: random(0, 127)
  input: n
  output: decimal(n), 0
