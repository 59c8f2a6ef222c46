version: 1
name: shout
task: Write each string in capitals.
input_format: strings
output_format: characters
max_cycles: 5000
tests:
  - rows:
      - ["go", ["GO", 0]]
      - [[97, 0], [65, 0]]
  - input: [x1, "7"]
    output: ["X1", 0, "7", 0]
random:
  rows: 2
  let:
    word: pick("aeiou", random(1, 4))
  input: word, 0
  output: word - 32, 0
