version: 1
name: esi-napkin
summary: ESI as the original VM runs it; published images need this one
extends: esi
cpu:
  unaligned: round
  io: {then: next, exit: false}
devices:
  timer:  {period: 800000, counts: all, overshoot: 1}
  screen: {at: 0x5FE70000}
