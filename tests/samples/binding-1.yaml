version: 1
files: ['builtin:hdl/subleq_core.v']
top: subleq_core
include: [.]
defines: {SAMPLE: 1}
parameters: {WORD_BITS: 32, ADDRESS_SHIFT: ADDRESS_SHIFT, SOURCE_SLOT: 0, TARGET_SLOT: 1, INDIRECT: true,
             UNALIGNED_FAULTS: true, SIGNED_ADDRESSES: true, HAS_IO: true, IO_ADDRESS: IO_ADDRESS, IO_BRANCHES: true,
             IO_EXITS: true, HALT_ON_ZERO: true, HALT_ON_PC: false}
vhdl_standard: 2008
power_up: noise
machine: esi
set: [devices.ram.wait_states=1]
waive: [0x7FFF0000]
clock: i_clk
reset: {port: i_rst, active: high, clocks: 2}
tie: {i_wb_err: 0, i_halt: 0, i_irq_vector: 0}
start_pc: i_start_pc
interrupt: i_irq
halted: o_halted
pc: pc
memory:
  address: o_wb_adr
  read_data: i_wb_dat
  write_data: o_wb_dat
  write_enable: o_wb_we
  request: o_wb_cyc && o_wb_stb
  acknowledge: i_wb_ack
  handshake: pulse
  latency: 0
