version: 1
files: [pins.v]
top: pins
machine: sic1-game
clock: clock
reset: {port: reset_n, active: low}
start: control[0]
halted: status[0]
pc: pc
memory: {arrays: [cells], write_address: a, write_data: difference, write_enable: executes}
input: {data: in}
output: {data: out, valid: 'status[1]'}
