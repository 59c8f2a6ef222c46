version: 1
files: [pipelined.v]
top: pipelined
machine: sic1-game
clock: clk
reset: {port: rst}
halted: halted
memory:
  write_address: write_address
  write_data: write_data
  write_enable: write_enable
  read_during_write: undefined
  read_ports:
    - {address: fetch_pc, read_data: 'operands[7:0]'}
    - {address: fetch_pc + 8'd1, read_data: 'operands[15:8]'}
    - {address: fetch_pc + 8'd2, read_data: 'operands[23:16]'}
    - {address: target_address, read_data: target_word}
    - {address: source_address, read_data: source_word}
input: {data: in_data, valid: in_valid, ready: in_ready}
output: {data: out_data, valid: out_valid, ready: out_ready}
