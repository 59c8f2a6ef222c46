// Sends each of the CPU's requests to the RAM or to the console, or refuses it.

`default_nettype none

module esi_decoder #(
    parameter [31:0] RAM_BYTES = 32'h6000_0000,
    parameter [31:0] CONSOLE   = 32'hffff_fffc
) (
    input  wire        i_wb_stb,
    input  wire [31:0] i_wb_adr,
    input  wire        i_wb_operand,    // a fetch or a pointer read, which the console does not answer
    input  wire        i_wb_source,
    input  wire [31:0] i_wb_ahead_adr,
    output wire        o_wb_err,

    output wire        o_ram_stb,
    output wire        o_console_stb
);

    wire in_ram     = i_wb_adr < RAM_BYTES;
    wire is_console = i_wb_adr == CONSOLE && !i_wb_operand;

    // A source read takes input or sets the clock's words, so it is refused if its target would be.
    wire bad_target = i_wb_source && i_wb_ahead_adr >= RAM_BYTES && i_wb_ahead_adr != CONSOLE;

    assign o_ram_stb     = i_wb_stb && in_ram && !bad_target;
    assign o_console_stb = i_wb_stb && is_console && !bad_target;
    assign o_wb_err      = i_wb_stb && !o_ram_stb && !o_console_stb;

endmodule

`default_nettype wire
