version: 1
extends: evochora
name: evochora-life
summary: Evochora with food, the cost of building and copy errors, so that a population can evolve
cpu:
  peek: takes
  take_surcharge: 1
  write_surcharge: 1
  copy_error_rate: 0.001
devices:
  world:
    shape: [800, 448]
    solar: {probability: 1, area: 7000, amount: 200, radius: 2}
    geysers: {count: 5, period: 100, amount: 200}
