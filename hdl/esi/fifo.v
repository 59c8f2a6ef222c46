// A queue whose oldest entry is always on o_data. It must not be pushed when full, or popped when empty.

`default_nettype none

module fifo #(
    parameter integer WIDTH      = 8,
    parameter integer DEPTH_BITS = 4
) (
    input  wire                i_clk,
    input  wire                i_rst,

    input  wire                i_push,
    input  wire [   WIDTH-1:0] i_data,

    input  wire                i_pop,
    output wire [   WIDTH-1:0] o_data,

    output reg  [DEPTH_BITS:0] o_level  // the top bit means full
);

    reg [     WIDTH-1:0] entries[0:(1 << DEPTH_BITS) - 1];
    reg [DEPTH_BITS-1:0] head, tail;

    assign o_data = entries[head];

    always @(posedge i_clk) begin
        if (i_push) begin
            entries[tail] <= i_data;
            tail          <= tail + 1;
        end
        if (i_pop) head <= head + 1;
        if (i_push != i_pop) o_level <= i_push ? o_level + 1 : o_level - 1;
        if (i_rst) begin
            head    <= 0;
            tail    <= 0;
            o_level <= 0;
        end
    end

endmodule

`default_nettype wire
