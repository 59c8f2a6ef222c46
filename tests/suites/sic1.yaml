version: 1
defaults: {machine: sic1}
cases:
  - name: add
    program: ../../firmware/sic1/add.sic
    input: "2 5 -100 27"
    expect:
      stop: input
      output: |
        7
        -73
      instructions: 8
      cycles: 46
  - name: divide
    program: ../../firmware/sic1/divide.sic
    input: "100 7 5 9"
    expect:
      stop: input
      output: |
        14
        2
        0
        5
      instructions: 50
      cycles: 292
  - name: echo
    program: ../../firmware/sic1/echo.sic
    input: "1 -128"
    expect:
      stop: input
      output: |
        1
        -128
      instructions: 6
      cycles: 34
  - name: interleave
    program: ../../firmware/sic1/interleave.sic
    input: "1 2 0 8 9 0"
    expect:
      stop: input
      output: |
        1
        8
        2
        9
        0
      instructions: 39
      cycles: 225
  - name: length
    program: ../../firmware/sic1/length.sic
    input: "4 4 4 0 0"
    expect:
      stop: input
      output: |
        3
        0
      instructions: 23
      cycles: 130
  - name: maximum
    program: ../../firmware/sic1/maximum.sic
    input: "3 90 7 0"
    expect:
      stop: input
      output: "90\n"
      instructions: 27
      cycles: 152
  - name: multiply
    program: ../../firmware/sic1/multiply.sic
    input: "6 7 0 3"
    expect:
      stop: input
      output: |
        42
        0
      instructions: 38
      cycles: 220
  - name: negate
    program: ../../firmware/sic1/negate.sic
    input: "3 -4"
    expect:
      stop: input
      output: |
        -3
        4
      instructions: 4
      cycles: 22
  - name: parse-decimal
    program: ../../firmware/sic1/parse-decimal.sic
    input: "107\n9\n"
    set: [devices.input.format=strings]
    expect:
      stop: input
      output: |
        107
        9
      instructions: 68
      cycles: 390
  - name: primes
    program: ../../firmware/sic1/primes.sic
    expect:
      stop: halted
      output: |
        2
        3
        5
        7
        11
        13
        17
        19
        23
        29
        31
        37
        41
        43
        47
        53
        59
        61
        67
        71
        73
        79
        83
        89
        97
        101
        103
        107
        109
        113
        127
      instructions: 32715
      cycles: 183679
  - name: print-decimal
    program: ../../firmware/sic1/print-decimal.sic
    input: "107 0 42"
    set: [devices.output.format=strings]
    expect:
      stop: input
      output: |
        107
        0
        42
      instructions: 39
      cycles: 225
  - name: reverse
    program: ../../firmware/sic1/reverse.sic
    input: "1 2 3 0"
    expect:
      stop: input
      output: |
        3
        2
        1
        0
      instructions: 51
      cycles: 294
  - name: sign
    program: ../../firmware/sic1/sign.sic
    input: "-128 0 9"
    expect:
      stop: input
      output: |
        -1
        0
        1
      instructions: 17
      cycles: 95
  - name: sort
    program: ../../firmware/sic1/sort.sic
    input: "50 3 99 3 0"
    expect:
      stop: input
      output: |
        3
        3
        50
        99
        0
      instructions: 134
      cycles: 769
  - name: subtract
    program: ../../firmware/sic1/subtract.sic
    input: "5 12"
    expect:
      stop: input
      output: "-7\n"
      instructions: 6
      cycles: 34
  - name: sum
    program: ../../firmware/sic1/sum.sic
    input: "10 20 30 0"
    expect:
      stop: input
      output: "60\n"
      instructions: 19
      cycles: 107
  - name: tally
    program: ../../firmware/sic1/tally.sic
    input: "3 0"
    expect:
      stop: input
      output: |
        1
        1
        1
        0
        0
      instructions: 14
      cycles: 80
  - name: uppercase
    program: ../../firmware/sic1/uppercase.sic
    input: "Subleq, az!\n"
    set: [devices.input.format=characters, devices.output.format=characters]
    expect:
      stop: input
      output: "SUBLEQ, AZ!\n"
      instructions: 86
      cycles: 492
  - name: words
    program: ../../firmware/sic1/words.sic
    input: "less or equal\n"
    set: [devices.input.format=strings, devices.output.format=strings]
    expect:
      stop: input
      output: |
        less
        or
        equal
      instructions: 84
      cycles: 473
  - name: negate, reading 0 past the end of input
    program: ../../firmware/sic1/negate.sic
    input: "3"
    machine: sic1-game
    max_instructions: 6
    expect:
      stop: limit
      output: |
        -3
        0
        0
      instructions: 6
      cycles: 33
