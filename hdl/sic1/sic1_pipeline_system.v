// A whole SIC-1 on the pipelined CPU, with the ports of sic1_system. Synthesis gives each of the
// memory's five read ports a block RAM of its own.

`default_nettype none

module sic1_pipeline_system #(
    parameter       PROGRAM    = "",  // 256 bytes, for $readmemh; the last three must be 0
    parameter [0:0] HALT_STOPS = 1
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

    wire       write;
    wire [7:0] write_address, write_data;
    wire [7:0] a_address, b_address, c_address, minuend_address, subtrahend_address;
    reg  [7:0] a, b, c, minuend, subtrahend;

    // The CPU never uses a byte that is read while it is written, so Yosys need add no logic for that.
    (* no_rw_check *)
    reg [7:0] memory[0:255];
    initial if (PROGRAM != "") $readmemh(PROGRAM, memory);

    always @(posedge i_clk) begin
        if (write) memory[write_address] <= write_data;
        a          <= memory[a_address];
        b          <= memory[b_address];
        c          <= memory[c_address];
        minuend    <= memory[minuend_address];
        subtrahend <= memory[subtrahend_address];
    end

    /* verilator lint_off PINMISSING */
    sic1_pipeline #(.HALT_STOPS(HALT_STOPS)) core (
        .i_clk               (i_clk),
        .i_rst               (i_rst),
        .o_a_address         (a_address),
        .i_a                 (a),
        .o_b_address         (b_address),
        .i_b                 (b),
        .o_c_address         (c_address),
        .i_c                 (c),
        .o_minuend_address   (minuend_address),
        .i_minuend           (minuend),
        .o_subtrahend_address(subtrahend_address),
        .i_subtrahend        (subtrahend),
        .o_write             (write),
        .o_write_address     (write_address),
        .o_write_data        (write_data),
        .i_in_data           (i_in_data),
        .i_in_valid          (i_in_valid),
        .o_in_ready          (o_in_ready),
        .o_out_data          (o_out_data),
        .o_out_valid         (o_out_valid),
        .i_out_ready         (i_out_ready),
        .o_halted            (o_halted)
    );
    /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
