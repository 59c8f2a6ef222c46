// The lines of the control bus
`define READ  0
`define WRITE 1
