// The time of day. When the CPU reads ADDRESS as a source, the clock holds that read back and first writes
// four words of RAM there: seconds since 1970 (low, high), nanoseconds, and 0.

`default_nettype none

module esi_clock #(
    parameter [31:0] ADDRESS      = 32'h100,
    parameter [29:0] NS_PER_CLOCK = 25
) (
    input  wire         i_clk,
    input  wire         i_rst,  // leaves the time alone

    input  wire         i_set,
    input  wire [ 63:0] i_seconds,
    input  wire [ 29:0] i_nanoseconds,

    input  wire         i_wb_stb,
    input  wire         i_wb_source,
    input  wire [ 31:0] i_wb_adr,
    output wire         o_hold,

    output reg          o_ram_stb,
    output wire [127:0] o_ram_dat,
    input  wire         i_ram_ack
);

    localparam [29:0] LAST_STEP = 30'd1_000_000_000 - NS_PER_CLOCK;

    reg [63:0] seconds, read_seconds;
    reg [29:0] nanoseconds, read_nanoseconds;
    reg        written;

    always @(posedge i_clk) begin
        if (i_set) begin
            seconds     <= i_seconds;
            nanoseconds <= i_nanoseconds;
        end else if (nanoseconds >= LAST_STEP) begin
            seconds     <= seconds + 1;
            nanoseconds <= nanoseconds - LAST_STEP;
        end else begin
            nanoseconds <= nanoseconds + NS_PER_CLOCK;
        end
    end

    // Two source reads never follow each other directly, so `wanted` falls between them.
    wire wanted = i_wb_stb && i_wb_source && i_wb_adr == ADDRESS;

    assign o_hold    = wanted && !written;
    assign o_ram_dat = {32'd0, 2'd0, read_nanoseconds, read_seconds};

    always @(posedge i_clk) begin
        if (o_hold && !o_ram_stb) begin
            read_seconds     <= seconds;
            read_nanoseconds <= nanoseconds;
        end
        o_ram_stb <= !i_rst && (o_hold || o_ram_stb) && !i_ram_ack;
        written   <= !i_rst && wanted && (written || i_ram_ack);
    end

endmodule

`default_nettype wire
