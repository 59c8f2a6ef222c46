version: 1
name: uppercase
task: Write each character, with a to z changed to A to Z.
input_format: characters
output_format: characters
tests:
  - rows:
      - ["Take ", "TAKE "]
      - ["away ", "AWAY "]
      - ["7!", "7!"]
  - rows:
      - ["`az{", "`AZ{"]
      - ["@AZ[", "@AZ["]
      - [" ~", " ~"]
random:
  rows: 4
  let:
    text: random(32, 126, 6)
  input: text
  output: text - 32 * (text >= 'a') * (text <= 'z')
