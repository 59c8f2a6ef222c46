// A queue of 512 bytes, in one block RAM.

`default_nettype none

module input_queue (
    input  wire       i_clk,
    input  wire       i_rst,

    input  wire [7:0] i_data,
    input  wire       i_push,
    output reg        o_overrun,  // a byte found the queue full, and was lost; stays until a reset

    output reg  [7:0] o_data,
    output reg        o_valid,
    input  wire       i_pop,        // only with o_valid
    output wire       o_empty,      // unlike o_valid, does not wait for the RAM
    output wire       o_half_taken  // with every 256th pop
);

    // o_valid is low after a clock in which one byte is both written and read.
    (* no_rw_check *)
    reg [7:0] bytes[0:511];
    reg [9:0] pushed, popped;

    wire full = pushed == (popped ^ 10'd512);

    assign o_empty      = pushed == popped;
    assign o_half_taken = i_pop && popped[7:0] == 255;

    always @(posedge i_clk) begin
        if (i_push && !full) begin
            bytes[pushed[8:0]] <= i_data;
            pushed             <= pushed + 1;
        end
        if (i_push && full) o_overrun <= 1;
        if (i_pop) popped <= popped + 1;
        o_data  <= bytes[popped[8:0]];
        o_valid <= !o_empty && !i_pop;
        if (i_rst) {pushed, popped, o_valid, o_overrun} <= 0;
    end

endmodule

`default_nettype wire
