version: 1
name: evochora
summary: Evochora's organisms in a world that wraps, as the specification has them
language: evochora
clock_rate: 1000
cpu:
  type: evochora
  payload_bits: 24
  initial_energy: 2000
devices:
  world: {type: world, shape: [120, 50]}
