version: 1
name: rsubleq4
summary: Four-operand SUBLEQ with relative addresses, on a byte tape
extends: subleq-cubff
cpu:
  operands: [result, target, source, branch]
  relative: true
