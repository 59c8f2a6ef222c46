version: 1
name: flat16
summary: 65,536 words of RAM and nothing else
language: subleq
cpu: {type: subleq, word_bits: 16, operands: [target, source, branch]}
devices:
  ram: {type: ram, at: 0, size: 65536}
