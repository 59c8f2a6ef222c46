// A SIC-1 CPU that starts an instruction on every clock. docs/fpga.md describes the ports.
//
//   fetch    The instruction's three addresses go to the memory.
//   decode   Its operands A and B go to the memory as addresses.
//   execute  m[A] - m[B], with the last two results forwarded.
//   write    The result is stored or output, and decides the branch.
//
// No stage stalls. An instruction that cannot finish is replayed: it and those after it are dropped,
// and it is fetched again. A register's prefix, d_, e_ or w_, names the stage that reads it.

`default_nettype none

module sic1_pipeline #(
    parameter [0:0] HALT_STOPS = 1  // 0 for the game's machine, where touching @HALT does nothing
) (
    input  wire       i_clk,
    input  wire       i_rst,

    // Five read ports, which answer in the next clock. A read of the byte that is being written may
    // give anything. The ports' three addresses must read 0, and are never written.
    output wire [7:0] o_a_address,
    input  wire [7:0] i_a,
    output wire [7:0] o_b_address,
    input  wire [7:0] i_b,
    output wire [7:0] o_c_address,
    input  wire [7:0] i_c,
    output wire [7:0] o_minuend_address,
    input  wire [7:0] i_minuend,
    output wire [7:0] o_subtrahend_address,
    input  wire [7:0] i_subtrahend,

    output reg        o_write,
    output reg  [7:0] o_write_address,
    output wire [7:0] o_write_data,

    input  wire [7:0] i_in_data,
    input  wire       i_in_valid,
    output reg        o_in_ready,

    output wire [7:0] o_out_data,
    output reg        o_out_valid,
    input  wire       i_out_ready,

    output reg        o_retire,  // in the clock of the instruction's write
    output reg  [7:0] o_retire_pc,
    output reg        o_halted
);

    localparam [7:0] IN = 253, OUT = 254, HALT = 255;

    function automatic is_port(input [7:0] address);
        is_port = address == IN || address == OUT || address == HALT;
    endfunction

    function automatic is_part_of(input [7:0] address, input [7:0] instruction);
        reg [7:0] offset;
        begin
            offset     = address - instruction;
            is_part_of = offset == 0 || offset == 1 || offset == 2;
        end
    endfunction

    reg [7:0] d_pc;

    reg       e_valid;
    reg [7:0] e_pc, e_a, e_c;
    reg       e_stale;  // a write overtook the instruction's fetch
    reg       e_inputs, e_touches_halt;
    reg       e_a_is_result, e_a_is_held, e_b_is_result, e_b_is_held;

    reg [7:0] w_result;
    reg [7:0] w_restart;  // where to fetch after a jump or a replay
    reg       w_jumps;    // C is not the next instruction, so a taken branch matters
    reg       w_replay;

    reg       wrote;  // the write of the clock before
    reg [7:0] wrote_address;

    // The result of the clock before, or a byte of input. One register serves both, since no write is
    // under way while an instruction waits for its input.
    reg [7:0] held;
    reg       holds_input;
    reg       halting;

    // ---- Fetch

    wire not_positive = w_result[7] || w_result == 0;
    wire redirect     = w_replay || (w_jumps && not_positive);

    assign o_a_address = redirect ? w_restart : d_pc + 8'd3;
    assign o_b_address = o_a_address + 8'd1;
    assign o_c_address = o_a_address + 8'd2;

    always @(posedge i_clk) d_pc <= o_a_address;

    // ---- Decode

    wire e_writes = e_valid && !is_port(e_a);

    assign o_minuend_address    = i_a;
    assign o_subtrahend_address = i_b;

    always @(posedge i_clk) begin
        e_valid <= !redirect && !i_rst;
        e_pc    <= d_pc;
        e_a     <= i_a;
        e_c     <= i_c;
        e_stale <= (e_writes && is_part_of(e_a, d_pc)) ||
                   (o_write && is_part_of(o_write_address, d_pc)) ||
                   (wrote && is_part_of(wrote_address, d_pc));

        e_inputs       <= i_a == IN || i_b == IN;
        e_touches_halt <= i_a == HALT || i_b == HALT;

        e_a_is_result <= e_writes && i_a == e_a;
        e_b_is_result <= e_writes && i_b == e_a;
        e_a_is_held   <= (o_write && i_a == o_write_address) || i_a == IN;
        e_b_is_held   <= (o_write && i_b == o_write_address) || i_b == IN;
    end

    // ---- Execute

    wire [7:0] minuend    = e_a_is_result ? w_result : e_a_is_held ? held : i_minuend;
    wire [7:0] subtrahend = e_b_is_result ? w_result : e_b_is_held ? held : i_subtrahend;

    wire output_waits = o_out_valid && !i_out_ready;
    wire is_next      = e_valid && !redirect;  // every instruction before it has retired, or does now
    wire ends_run     = halting || is_port(e_pc);
    wire may_start    = !ends_run && !e_stale && !output_waits;
    wire lacks_input  = e_inputs && !holds_input;
    wire may_finish   = may_start && !lacks_input;
    wire finishes     = is_next && may_finish;
    wire takes_input  = o_in_ready && i_in_valid;

    always @(posedge i_clk) begin
        if (!output_waits) w_result <= minuend - subtrahend;
        w_restart <= may_finish ? e_c : e_pc;
        w_jumps   <= finishes && e_c != d_pc;
        w_replay  <= is_next && !may_finish;

        o_write         <= finishes && !is_port(e_a);
        o_write_address <= e_a;
        o_out_valid     <= output_waits || (finishes && e_a == OUT);
        o_in_ready      <= !takes_input && (o_in_ready || (is_next && may_start && lacks_input));
        o_retire        <= finishes;
        o_retire_pc     <= e_pc;
        o_halted        <= o_halted || (is_next && ends_run && !output_waits);

        holds_input <= takes_input || (holds_input && !finishes);
        halting     <= halting || (HALT_STOPS && finishes && e_touches_halt);

        if (i_rst) begin
            w_restart <= 0;
            w_replay  <= 1;
            {o_write, o_out_valid, o_in_ready, o_retire, o_halted, holds_input, halting} <= 0;
        end
    end

    // ---- Write

    assign o_write_data = w_result;
    assign o_out_data   = w_result;

    always @(posedge i_clk) begin
        wrote         <= o_write;
        wrote_address <= o_write_address;
        if (!holds_input) held <= o_in_ready ? i_in_data : w_result;
    end

endmodule

`default_nettype wire
