version: 1
files: [sic1_pipeline.v]
top: sic1_pipeline
machine: sic1
clock: i_clk
reset: {port: i_rst}
halted: o_halted
pc: o_retire_pc
memory:
  read_address: o_a_address
  read_data: i_a
  read_ports:
    - {address: o_b_address, read_data: i_b}
    - {address: o_c_address, read_data: i_c}
    - {address: o_minuend_address, read_data: i_minuend}
    - {address: o_subtrahend_address, read_data: i_subtrahend}
  write_address: o_write_address
  write_data: o_write_data
  write_enable: o_write
  read_during_write: undefined
input: {data: i_in_data, valid: i_in_valid, ready: o_in_ready}
output: {data: o_out_data, valid: o_out_valid, ready: i_out_ready}
