version: 1
name: sic1-game
summary: The SIC-1 as the game runs it, where touching @HALT does nothing and spent input reads 0
extends: sic1
devices:
  input: {at_end: zero}
  halt:  {stops: false}
