// The smallest core that `minuend cosim` can check: a SIC-1 with only the required ports.
// Its timing is its own. It rests for a clock after each transfer, reads the target before the source,
// and retires a clock late. So it is checked by instructions:
//
//   minuend cosim -m sic1-game --random 1000 --core simple_core.v --compare instructions

`default_nettype none

module simple_core (
    input  wire       i_clk,
    input  wire       i_rst,

    output wire       o_wb_cyc,
    output reg        o_wb_stb,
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

    localparam [2:0] FETCH_A = 0, FETCH_B = 1, FETCH_C = 2, READ_A = 3, READ_B = 4, WRITE_A = 5, BRANCH = 6;

    reg [2:0] step;
    reg [7:0] pc, a, b, c;

    assign o_wb_cyc = o_wb_stb;
    assign o_wb_we  = step == WRITE_A;
    assign o_halted = pc > 252;

    always @* begin
        case (step)
            READ_A:  {o_wb_kind, o_wb_adr} = {3'd3, a};
            READ_B:  {o_wb_kind, o_wb_adr} = {3'd2, b};
            WRITE_A: {o_wb_kind, o_wb_adr} = {3'd4, a};
            default: {o_wb_kind, o_wb_adr} = {3'd0, pc + {5'd0, step}};
        endcase
    end

    always @(posedge i_clk) begin
        o_retire <= 0;
        if (i_rst) begin
            {pc, step, o_wb_stb} <= 0;
        end else if (step == BRANCH) begin
            pc          <= $signed(o_wb_dat) <= 0 ? c : pc + 3;
            step        <= FETCH_A;
            o_retire    <= 1;
            o_retire_pc <= pc;
        end else if (!o_wb_stb) begin
            o_wb_stb <= !o_halted;
        end else if (i_wb_ack) begin
            o_wb_stb <= 0;
            step     <= step + 1;
            case (step)
                FETCH_A: a <= i_wb_dat;
                FETCH_B: b <= i_wb_dat;
                FETCH_C: c <= i_wb_dat;
                READ_A: begin
                    o_wb_dat <= i_wb_dat;
                    // `subleq @IN, @IN` takes one input, not two.
                    if (a == b) {o_wb_dat, step} <= {8'd0, WRITE_A};
                end
                READ_B:  o_wb_dat <= o_wb_dat - i_wb_dat;
                default: ;
            endcase
        end
    end

endmodule

`default_nettype wire
