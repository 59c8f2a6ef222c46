// The game's SIC-1 in three stages, at up to an instruction a clock, on five synchronous read ports. It
// guesses that no branch is taken, starts again when a store hits a word in flight, and has an output register.

`default_nettype none

module pipelined (
    input  wire        clk,
    input  wire        rst,

    output reg  [ 7:0] fetch_pc,
    input  wire [23:0] operands,
    output wire [ 7:0] target_address, source_address,
    input  wire [ 7:0] target_word, source_word,
    output wire [ 7:0] write_address, write_data,
    output wire        write_enable,

    input  wire [ 7:0] in_data,
    input  wire        in_valid,
    output wire        in_ready,
    output reg  [ 7:0] out_data,
    output reg         out_valid,
    input  wire        out_ready,
    output wire        halted
);

    localparam [7:0] LAST = 252, IN = 253, OUT = 254;

    reg       decodes, executes;
    reg [7:0] decode_pc, pc, a, b, c;

    assign {source_address, target_address} = operands[15:0];

    wire runs     = executes && pc <= LAST;
    wire can_emit = a != OUT || !out_valid;
    wire retires  = runs && can_emit && (!in_ready || in_valid);

    assign in_ready      = runs && can_emit && (a == IN || b == IN);
    assign write_address = a;
    assign write_data    = (a == IN ? in_data : target_word) - (b == IN ? in_data : source_word);
    assign write_enable  = retires && a <= LAST;
    assign halted        = executes && !runs;

    wire taken = $signed(write_data) <= 0;
    wire hits  = a - decode_pc < 8'd6 || a == target_address || a == source_address;

    always @(posedge clk) begin
        {decodes, decode_pc, fetch_pc} <= {1'b1, fetch_pc, fetch_pc + 8'd3};
        {executes, pc, c, b, a}        <= {decodes, decode_pc, operands};
        if (out_ready) out_valid <= 0;
        if (retires && a == OUT) {out_valid, out_data} <= {1'b1, write_data};

        if (rst) {decodes, executes, out_valid, fetch_pc} <= 0;
        else if (halted) {executes, pc} <= {executes, pc};
        else if (runs && !retires) {decodes, executes, fetch_pc} <= {2'b0, pc};
        else if (retires && (taken || hits)) {decodes, executes, fetch_pc} <= {2'b0, taken ? c : decode_pc};
    end

endmodule

`default_nettype wire
