version: 1
name: esi-sound
summary: esi-napkin with vaadoom's sound card, a sample ring and an OPL3
extends: esi-napkin
devices:
  clock: {words: 3}
  sound: {type: sound, at: 0x10C}
