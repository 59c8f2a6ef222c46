version: 1
cases:
  - name: the spiral builder works until it starves
    machine: evochora
    program: ../../firmware/evochora/spiral.evo
    expect:
      stop: halted
      cycles: 948
      report:
        state:
          organisms: [{alive: false, failures: 0}]
          cells: {"60|26": "STRUCTURE:1", "62|28": "STRUCTURE:1", "58|24": "STRUCTURE:1"}
      screen: screens/spiral.png
  - name: the ancestor founds a population
    machine: evochora-life
    program: ../../firmware/evochora/ancestor.evo
    set: ["devices.world.shape=[320, 96]"]
    seed: 1
    max_cycles: 40000
    expect:
      stop: limit
      instructions: 359800
      report:
        state: {population: 23, births: 22, genomes: 4}
