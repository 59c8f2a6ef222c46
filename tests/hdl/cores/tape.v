// A CPU for the tape machines, with the project's ports and the model's timing. It has the features that
// subleq_core.v lacks. The defaults are those of `subleq`, on a tape of 64 bytes.

`default_nettype none

module tape #(
    parameter integer OPERANDS = 3, SOURCE_SLOT = 1, TARGET_SLOT = 0, RESULT_SLOT = 0,
    parameter [0:0] RELATIVE = 0, BRANCH_POINTER = 1,
    parameter [7:0] WRAP_LENGTH = 64, HALT_FROM = 62
) (
    input  wire       i_clk,
    input  wire       i_rst,

    output wire       o_wb_cyc,
    output wire       o_wb_stb,
    output wire       o_wb_we,
    output reg  [2:0] o_wb_kind,
    output reg  [7:0] o_wb_adr,
    output reg  [7:0] o_wb_dat,
    input  wire [7:0] i_wb_dat,
    input  wire       i_wb_ack,

    output reg        o_retire,
    output reg  [7:0] o_retire_pc,
    output wire       o_halted
);

    localparam [2:0] RESET = 0, FETCH = 1, SOURCE = 2, TARGET = 3, WRITE = 4, LATE_FETCH = 5, POINTER = 6;

    reg [2:0] step;
    reg [1:0] slot;
    reg [7:0] pc, branch;
    reg [7:0] words[0:3];

    wire [7:0] base = RELATIVE ? pc : 0;

    function automatic [7:0] wrapped(input [7:0] word);
        wrapped = (base + word) % WRAP_LENGTH;
    endfunction

    assign o_halted = step == FETCH && pc >= HALT_FROM;
    assign o_wb_stb = step != RESET && !o_halted;
    assign o_wb_cyc = o_wb_stb;
    assign o_wb_we  = step == WRITE;

    always @* begin
        case (step)
            SOURCE:  {o_wb_kind, o_wb_adr} = {3'd2, wrapped(words[SOURCE_SLOT])};
            TARGET:  {o_wb_kind, o_wb_adr} = {3'd3, wrapped(words[TARGET_SLOT])};
            WRITE:   {o_wb_kind, o_wb_adr} = {3'd4, wrapped(words[RESULT_SLOT])};
            POINTER: {o_wb_kind, o_wb_adr} = {3'd1, wrapped(branch)};
            default: {o_wb_kind, o_wb_adr} = {3'd0, pc + {6'd0, slot}};
        endcase
    end

    always @(posedge i_clk) begin
        o_retire <= 0;
        if (i_rst) begin
            {step, slot, pc} <= 0;
        end else if (step == RESET) begin
            step <= FETCH;
        end else if (o_wb_stb && i_wb_ack) begin
            step <= step + 1;
            case (step)
                FETCH: begin
                    words[slot] <= i_wb_dat;
                    slot        <= slot + 1;
                    if (slot != 2'(OPERANDS - 2)) step <= FETCH;
                end
                SOURCE: begin
                    o_wb_dat <= i_wb_dat;
                    if (words[SOURCE_SLOT] == words[TARGET_SLOT]) {o_wb_dat, step} <= {8'd0, WRITE};
                end
                TARGET:  o_wb_dat <= i_wb_dat - o_wb_dat;
                default: branch <= i_wb_dat;
            endcase
            if (step == (BRANCH_POINTER ? POINTER : LATE_FETCH)) begin
                pc <= $signed(o_wb_dat) > 0 ? pc + 8'(OPERANDS) : BRANCH_POINTER ? i_wb_dat : base + i_wb_dat;
                {step, slot, o_retire, o_retire_pc} <= {FETCH, 2'd0, 1'b1, pc};
            end
        end
    end

endmodule

`default_nettype wire
