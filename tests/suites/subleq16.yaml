version: 1
defaults: {machine: subleq16}
cases:
  - name: primes
    program: ../../firmware/subleq16/primes.s
    input: "30\n1x10\n2\n"
    expect:
      stop: halted
      output: "Primes below? 2 3 5 7 11 13 17 19 23 29 \nPrimes below? 2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97 101 103 107 109 \nPrimes below? \nPrimes below? \n"
      instructions: 10221
      cycles: 56963
