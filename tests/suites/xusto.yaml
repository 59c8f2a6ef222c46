version: 1
defaults: {machine: xusto}
cases:
  - name: hello
    program: ../../firmware/xusto/hello.xs2
    expect:
      stop: halted
      output: "Hello from Xusto!\n"
      instructions: 72
      cycles: 72
  - name: quine
    program: ../../firmware/xusto/quine.xs2
    expect:
      stop: halted
      output_file: ../../firmware/xusto/quine.xs2
      instructions: 24
      cycles: 24
  - name: sieve
    program: ../../firmware/xusto/sieve.xs2
    expect:
      stop: halted
      output_file: outputs/primes-below-1000.txt
      instructions: 147660
      cycles: 147660
  - name: collatz
    program: ../../firmware/xusto/collatz.xs2
    input: "6\n"
    expect:
      stop: halted
      output: |
        6
        3
        10
        5
        16
        8
        4
        2
        1
      instructions: 244
      cycles: 244
  - name: guess
    program: ../../firmware/xusto/guess.xs2
    input: "32\n4\n5\n"
    expect:
      stop: halted
      output: |
        I have a number from 1 to 64. Guess it, or give 0 to stop.
        ? Lower.
        ? Higher.
        ? Right!
      instructions: 249
      cycles: 249
  - name: sierpinski
    program: ../../firmware/xusto/sierpinski.xs2
    expect:
      stop: halted
      output: "################################\n##  ##  ##  ##  ##  ##  ##  ##  \n####    ####    ####    ####    \n##      ##      ##      ##      \n########        ########        \n##  ##          ##  ##          \n####            ####            \n##              ##              \n################                \n##  ##  ##  ##                  \n####    ####                    \n##      ##                      \n########                        \n##  ##                          \n####                            \n##                              \n"
      instructions: 6575
      cycles: 6575
  - name: moon
    program: ../../firmware/xusto/moon.xs2
    expect:
      stop: halted
      output: "The moon is 5 days old.\n"
      instructions: 156
      cycles: 156
