version: 1
files: [backplane/card.v]
top: card
machine: flat16.yaml
set: [cpu.late_branch=true]
clock: ~clk
memory:
  address: address
  read_data: data
  read_enable: control[`READ]
  write_data: data
  write_enable: control[`WRITE]
  latency: 0
