// Sends 8N1 serial frames. A byte is taken in each clock that has both i_valid and o_ready high.

`default_nettype none

module uart_tx #(
    parameter integer CLOCKS_PER_BIT = 104  // at least 2
) (
    input  wire       i_clk,
    input  wire       i_rst,

    input  wire [7:0] i_data,
    input  wire       i_valid,
    output wire       o_ready,  // the last frame's stop bit has ended

    output wire       o_tx
);

    localparam integer DELAY_BITS = $clog2(CLOCKS_PER_BIT);
    localparam integer WHOLE_BIT = CLOCKS_PER_BIT - 1;

    // Inverted, so that the line is idle on an FPGA whose registers power up as 0.
    reg [           8:0] frame_n;
    reg [           3:0] bits_left;
    reg [DELAY_BITS-1:0] delay;  // clocks to the end of this bit

    assign o_ready = bits_left == 0;
    assign o_tx    = !frame_n[0];

    always @(posedge i_clk) begin
        if (i_rst) begin
            frame_n   <= 0;
            bits_left <= 0;
        end else if (o_ready) begin
            delay <= WHOLE_BIT[DELAY_BITS-1:0];
            if (i_valid) begin
                frame_n   <= ~{i_data, 1'b0};
                bits_left <= 10;
            end
        end else if (delay != 0) begin
            delay <= delay - 1;
        end else begin
            delay     <= WHOLE_BIT[DELAY_BITS-1:0];
            frame_n   <= frame_n >> 1;
            bits_left <= bits_left - 1;
        end
    end

endmodule

`default_nettype wire
