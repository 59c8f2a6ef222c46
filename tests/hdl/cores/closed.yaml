version: 1
files: [closed.v]
top: closed
parameters: {BITS: 16}
power_up: zero
machine: flat16.yaml
clock: clk
reset: {port: rst}
pc: pc
memory: {arrays: [ram.words], write_address: ram.address, write_data: ram.d, write_enable: ram.we}
