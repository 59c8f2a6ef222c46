version: 1
name: words
task: Read strings of words with single spaces between, and write each word as a string.
input_format: strings
output_format: strings
tests:
  - rows:
      - ["one less", ["one", "less"]]
      - ["minuend", ["minuend"]]
      - ["less than or equal", ["less", "than", "or", "equal"]]
  - rows:
      - ["a b c", ["a", "b", "c"]]
      - ["! ~", ["!", "~"]]
random:
  rows: 3
  let:
    first: random('!', '~', random(1, 6))
    second: random('!', '~', random(1, 6))
  input: first, ' ', second, 0
  output: first, 0, second, 0
