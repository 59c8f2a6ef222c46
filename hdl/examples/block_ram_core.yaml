version: 1
files: [block_ram_core.v]
top: block_ram_core
# 256 bytes of RAM and nothing else. The branch operand is fetched after the store.
machine: subleq-cubff
set: [devices.ram.size=256, cpu.wrap=false, cpu.halt.off_end=false]
clock: clk
reset: {port: rst_n, active: low}
memory:
  read_address: raddr
  read_data: rdata
  write_address: waddr
  write_data: wdata
  write_enable: we
  latency: 1
