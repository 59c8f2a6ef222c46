version: 1
defaults: {machine: esi}
cases:
  - name: hello
    program: ../../firmware/esi/hello.s
    expect: {stop: halted, output: "Hello from one instruction.\n", instructions: 119, cycles: 711}

  - name: the arithmetic workload
    machine: esi
    program: ../../firmware/esi/bench-arithmetic.s
    engines: [interp, jit]
    expect: {output: "checksum 644bc848\n", instructions: 208025440, cycles: 1193371450}

  - name: the bits workload
    machine: esi-napkin
    program: ../../firmware/esi/bench-bits.s
    engines: [interp, jit]
    expect: {output: "checksum 0177ed38\n", instructions: 304977602, cycles: 1769188005}

  - name: the runtime keeps nothing in the sound card's words
    machine: esi-sound
    program: ../../firmware/esi/bench-bits.s
    engines: [interp, jit]
    expect: {output: "checksum 0177ed38\n", instructions: 304977602, cycles: 1769188005}

  - name: the memory workload
    machine: esi
    program: ../../firmware/esi/bench-memory.s
    engines: [interp, jit]
    expect: {output: "checksum b7ca8fb2\n", instructions: 256673015, cycles: 1514279455}

  - name: the drawing workload
    machine: esi-napkin
    program: ../../firmware/esi/bench-drawing.s
    engines: [interp, jit]
    expect: {output: "checksum c4b1b828\n", instructions: 282539385, cycles: 1626594787}

  - name: the demo shows its menu, and its clock ticks
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 200_000_000
    expect: {screen: ../../docs/images/demo.png, cycles: 1134590305}

  - name: the demo quits from its menu
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 10_000_000
    keys:
      - {at: 1000, tap: up}
      - {at: 2000, tap: enter}
    expect: {stop: halted, exit_code: 0, instructions: 2810287}

  - name: the demo explains itself, under very frequent interrupts
    set: [devices.timer.period=97]
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 20_000_000
    keys:
      - {at: 1000, tap: "3"}
    expect: {screen: screens/esi-about.png}

  - name: the explorer zooms and moves
    machine: esi-napkin
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 40_000_000
    keys:
      - {at: 1000, type: "1 zx"}
      - {at: 2000, tap: left}
      - {at: 3000, tap: up}
    expect: {screen: screens/esi-explorer.png, memory: {zoom: 8}}

  - name: bricks break, and the bat moves
    set: [clock_rate=30_000_000]
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 50_000_000
    keys:
      - {at: 1000, tap: "2"}
      - {at: 2000, tap: space}
      - {at: 6_000_000, press: right}
      - {at: 9_000_000, release: right}
    expect: {screen: screens/esi-bricks.png, memory: {score: 2, lives: 2, bat_x: 688}}

  - name: the game ends when three balls are lost
    machine: esi-napkin
    set: [clock_rate=6_000_000]
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 30_000_000
    keys:
      - {at: 1000, tap: "2"}
      - {at: 2000, press: left}
      - {at: 6_000_000, tap: space}
      - {at: 13_000_000, tap: space}
      - {at: 20_000_000, tap: space}
    expect: {screen: screens/esi-game-over.png, memory: {lives: 0}}

  - name: on a fast machine the game waits for interrupts, and keeps its pace
    program: ../../firmware/esi/demo.s
    engines: [interp, jit]
    max_instructions: 60_000_000
    keys:
      - {at: 1000, tap: "2"}
      - {at: 2000, press: left}
    expect: {memory: {ticks_are_frequent: 1, bat_x: 160}, cycles: 332972257}
