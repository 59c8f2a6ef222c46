// The console's one word. A write sends its low byte on the serial line, and waits while that is busy.
// A read takes a key event, or else a received byte, or else gives 0.

`default_nettype none

module esi_console #(
    parameter integer CLOCKS_PER_BIT = 20,
    parameter [ 0:0]  BLOCKING       = 0,  // a read waits for input
    parameter [31:0]  AT_END         = 0   // what a read gives after a hang-up, once all input is taken
) (
    input  wire        i_clk,
    input  wire        i_rst,

    input  wire        i_wb_stb,
    input  wire        i_wb_we,
    input  wire [ 7:0] i_wb_dat,
    output wire [31:0] o_wb_rdt,
    output wire        o_wb_ack,

    input  wire        i_key_valid,
    input  wire [31:0] i_key,
    output wire        o_key_taken,

    input  wire        i_rx,
    output wire        o_tx,
    output wire        o_rts,    // more bytes are welcome
    input  wire        i_hangup  // no more will come
);

    wire [7:0] received, oldest;
    wire [4:0] level;
    wire       has_received, can_send;
    reg  [1:0] hangup;  // a synchroniser

    always @(posedge i_clk) hangup <= {hangup[0], i_hangup};

    wire reads    = i_wb_stb && !i_wb_we;
    wire has_byte = level != 0;
    wire can_read = !BLOCKING || i_key_valid || has_byte || hangup[1];

    assign o_wb_ack    = i_wb_stb && (i_wb_we ? can_send : can_read);
    assign o_wb_rdt    = i_key_valid ? i_key : has_byte ? {24'd0, oldest} : hangup[1] ? AT_END : 0;
    assign o_key_taken = reads && i_key_valid;

    // USB adapters send a few more bytes after they are told to stop.
    assign o_rts = level < 8;

    uart_rx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) receiver (
        .i_clk  (i_clk),
        .i_rst  (i_rst),
        .i_rx   (i_rx),
        .o_data (received),
        .o_valid(has_received)
    );

    fifo #(.WIDTH(8), .DEPTH_BITS(4)) bytes (
        .i_clk  (i_clk),
        .i_rst  (i_rst),
        .i_push (has_received && !level[4]),
        .i_data (received),
        .i_pop  (reads && has_byte && !i_key_valid),
        .o_data (oldest),
        .o_level(level)
    );

    uart_tx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) transmitter (
        .i_clk  (i_clk),
        .i_rst  (i_rst),
        .i_data (i_wb_dat),
        .i_valid(i_wb_stb && i_wb_we),
        .o_ready(can_send),
        .o_tx   (o_tx)
    );

endmodule

`default_nettype wire
