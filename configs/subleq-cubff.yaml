version: 1
name: subleq-cubff
summary: SUBLEQ on a byte tape, as the primordial-soup experiments run it
extends: subleq
cpu:
  branch_pointer: false
