// A whole SIC-1: the core, one block RAM, and the three ports. Input and output are streams, on
// which a byte moves in each clock that has both valid and ready high. Until then the core waits.

`default_nettype none

module sic1_system #(
    parameter       PROGRAM    = "",  // 256 bytes, for $readmemh
    parameter [0:0] HALT_STOPS = 1    // 0 for the game's machine, where touching @HALT does nothing
) (
    input  wire       i_clk,
    input  wire       i_rst,

    input  wire [7:0] i_in_data,
    input  wire       i_in_valid,
    output wire       o_in_ready,

    output wire [7:0] o_out_data,
    output wire       o_out_valid,
    input  wire       i_out_ready,

    output wire       o_halted
);

    localparam [7:0] IN = 253, OUT = 254, HALT = 255;
    localparam [2:0] KIND_SOURCE = 2, KIND_TARGET = 3;

    wire       strobe, writes;
    wire [2:0] kind;
    wire [7:0] address;

    // The address comes straight from a register of the core. Synthesis moves that register into the
    // block RAM, which then answers with no wait state.
    reg [7:0] memory[0:255];
    initial if (PROGRAM != "") $readmemh(PROGRAM, memory);

    // Fetches bypass the ports and read the cells under them, which stay 0.
    wire reads_data = kind == KIND_SOURCE || kind == KIND_TARGET;
    wire is_port    = address == IN || address == OUT || address == HALT;

    always @(posedge i_clk) if (writes && !is_port) memory[address] <= o_out_data;

    assign o_in_ready  = reads_data && address == IN;
    assign o_out_valid = writes && address == OUT;

    wire waits = (o_in_ready && !i_in_valid) || (o_out_valid && !i_out_ready);

    /* verilator lint_off PINMISSING */
    subleq_core core (
        .i_clk       (i_clk),
        .i_rst       (i_rst),
        .i_start_pc  (8'd0),
        .o_wb_stb    (strobe),
        .o_wb_we     (writes),
        .o_wb_adr    (address),
        .o_wb_dat    (o_out_data),
        .i_wb_dat    (o_in_ready ? i_in_data : memory[address]),
        .i_wb_ack    (strobe && !waits),
        .i_wb_err    (1'b0),
        .o_wb_kind   (kind),
        .i_irq       (1'b0),
        .i_irq_vector(8'd0),
        .i_halt      (HALT_STOPS && reads_data && address == HALT),
        .o_halted    (o_halted)
    );
    /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
