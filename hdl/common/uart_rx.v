// Receives 8N1 serial frames. Each bit is sampled once, in its middle. A start bit that is too short
// and a frame without its stop bit are dropped.

`default_nettype none

module uart_rx #(
    parameter integer CLOCKS_PER_BIT = 104  // at least 4
) (
    input  wire       i_clk,
    input  wire       i_rst,

    input  wire       i_rx,    // may change at any time

    output reg  [7:0] o_data,  // holds until the middle of the next frame's first data bit
    output reg        o_valid  // for one clock
);

    localparam integer DELAY_BITS = $clog2(CLOCKS_PER_BIT);
    localparam integer WHOLE_BIT = CLOCKS_PER_BIT - 1, HALF_BIT = CLOCKS_PER_BIT / 2 - 1;
    localparam [3:0] START_BIT = 10, STOP_BIT = 1, IDLE = 0;

    reg [           2:0] samples;    // a two-stage synchroniser, and the sample before
    reg [           3:0] bits_left;
    reg [DELAY_BITS-1:0] delay;      // clocks to the middle of the next bit

    wire line = samples[1];
    wire fell = samples[2] && !line;

    always @(posedge i_clk) begin
        samples <= {samples[1:0], i_rx};
        o_valid <= 0;
        if (i_rst) begin
            samples   <= 3'b111;
            bits_left <= IDLE;
        end else if (bits_left == IDLE) begin
            delay <= HALF_BIT[DELAY_BITS-1:0];
            if (fell) bits_left <= START_BIT;
        end else if (delay != 0) begin
            delay <= delay - 1;
        end else begin
            delay     <= WHOLE_BIT[DELAY_BITS-1:0];
            bits_left <= bits_left - 1;
            case (bits_left)
                START_BIT: if (line) bits_left <= IDLE;
                STOP_BIT:  o_valid <= line;
                default:   o_data <= {line, o_data[7:1]};
            endcase
        end
    end

endmodule

`default_nettype wire
