version: 1
files: [four_phase.v]
top: four_phase
defines: {WIDTH: 16}
machine: flat16.yaml
set: [cpu.late_branch=true]
clock: clk
reset: {port: rst}
tie: {hold: 0}
memory:
  address: address
  read_data: from_memory
  write_data: to_memory
  write_enable: store
  request: req
  acknowledge: ack
  handshake: four_phase
