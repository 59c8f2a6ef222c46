// Receives PS/2 frames: a start bit, eight data bits from the lowest, odd parity and a stop bit, each read
// as the clock line falls. A damaged frame is dropped.

`default_nettype none

module ps2_rx #(
    parameter integer TIMEOUT_BITS = 13  // an unfinished frame is dropped after 2 ** TIMEOUT_BITS idle clocks
) (
    input  wire       i_clk,
    input  wire       i_rst,

    input  wire       i_ps2_clk,  // both may change at any time
    input  wire       i_ps2_dat,

    output wire [7:0] o_data,
    output reg        o_valid     // for one clock
);

    // The line's edges are slow, so a new level counts only once it has lasted for seven clocks.
    reg [7:0] clock_samples;
    reg [1:0] data_samples;
    reg       high;

    wire fell     = high && clock_samples[7:1] == 0;
    wire data_bit = data_samples[1];

    reg [           8:0] shifted;  // the parity bit and the data
    reg [           3:0] position;
    reg [TIMEOUT_BITS:0] idle;

    assign o_data = shifted[7:0];

    always @(posedge i_clk) begin
        clock_samples <= {clock_samples[6:0], i_ps2_clk};
        data_samples  <= {data_samples[0], i_ps2_dat};
        high          <= &clock_samples[7:1] || (high && !fell);
        idle          <= fell || position == 0 ? 0 : idle + 1;
        o_valid       <= 0;
        if (i_rst || idle[TIMEOUT_BITS]) begin
            position <= 0;
        end else if (fell && position == 10) begin
            position <= 0;
            o_valid  <= data_bit && ^shifted;
        end else if (fell && (position != 0 || !data_bit)) begin
            position <= position + 1;
            shifted  <= {data_bit, shifted[8:1]};
        end
        if (i_rst) begin
            high <= 0;
            idle <= 0;
        end
    end

endmodule

`default_nettype wire
