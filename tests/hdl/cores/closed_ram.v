`default_nettype none

module closed_ram #(
    parameter integer BITS = 8
) (
    input  wire            clk,
    input  wire            we,
    input  wire [BITS-1:0] address,
    input  wire [BITS-1:0] d,
    output reg  [BITS-1:0] q
);

    reg [BITS-1:0] words[0:2**BITS-1];

    initial for (integer i = 0; i < 2 ** BITS; i++) words[i] = '1;

    always @(posedge clk) begin
        if (we) words[address] <= d;
        q <= words[address];
    end

endmodule

`default_nettype wire
