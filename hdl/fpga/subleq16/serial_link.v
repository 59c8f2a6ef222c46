// A serial line that carries control codes among its data. The byte 0xFF, which UTF-8 never uses, is
// an escape in both directions: it comes before each code, and is doubled when it is data.

`default_nettype none

module serial_link #(
    parameter integer CLOCKS_PER_BIT = 104
) (
    input  wire       i_clk,
    input  wire       i_rst,

    input  wire       i_rx,
    output wire       o_tx,

    output wire [7:0] o_received,
    output wire       o_received_data,  // for one clock
    output wire       o_received_code,  // for one clock

    input  wire [7:0] i_send,
    input  wire       i_send_is_code,
    input  wire       i_send_valid,
    output wire       o_send_ready
);

    localparam [7:0] ESCAPE = 8'hFF;

    // ---- Receiving

    wire received;
    reg  escaped;

    uart_rx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) receiver (
        .i_clk  (i_clk),
        .i_rst  (i_rst),
        .i_rx   (i_rx),
        .o_data (o_received),
        .o_valid(received)
    );

    assign o_received_data = received && escaped == (o_received == ESCAPE);
    assign o_received_code = received && escaped && o_received != ESCAPE;

    always @(posedge i_clk) begin
        if (i_rst) escaped <= 0;
        else if (received) escaped <= !escaped && o_received == ESCAPE;
    end

    // ---- Sending

    wire       line_is_free;
    wire       needs_escape = i_send_is_code || i_send == ESCAPE;
    reg  [7:0] second;  // what follows the escape
    reg        has_second;

    uart_tx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) transmitter (
        .i_clk  (i_clk),
        .i_rst  (i_rst),
        .i_data (has_second ? second : needs_escape ? ESCAPE : i_send),
        .i_valid(has_second || i_send_valid),
        .o_ready(line_is_free),
        .o_tx   (o_tx)
    );

    assign o_send_ready = line_is_free && !has_second;

    always @(posedge i_clk) begin
        if (o_send_ready) second <= i_send;
        if (i_rst) has_second <= 0;
        else if (line_is_free) has_second <= !has_second && i_send_valid && needs_escape;
    end

endmodule

`default_nettype wire
