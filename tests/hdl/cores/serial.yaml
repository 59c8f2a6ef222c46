version: 1
files: [serial.vhd]
top: Serial
parameters: {Width: WORD_BITS}
machine: subleq16
clock: Clk
reset: {port: Rst}
halted: Done
memory: {address: Addr, read_data: Rd_Data, read_enable: Rd_En, write_data: Wr_Data, write_enable: Wr_En}
input: {data: Rx_Byte, valid: Rx_Full, ready: Rx_Take}
output: {data: Tx_Byte, valid: Tx_Send, ready: ~Tx_Busy}
