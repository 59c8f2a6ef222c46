// An 8-bit SUBLEQ CPU for a block RAM with separate read and write addresses, and one clock of latency.
// It has none of the project's ports, so block_ram_core.yaml attaches it:
//
//   minuend cosim --core block_ram_core.yaml --random 1000

`default_nettype none

module block_ram_core (
    input  wire       clk,
    input  wire       rst_n,

    output reg  [7:0] raddr,
    input  wire [7:0] rdata,
    output wire [7:0] waddr,
    output wire [7:0] wdata,
    output wire       we
);

    // Each step is named for the word that is on `rdata` during it.
    localparam [2:0] NOTHING = 0, OPERAND_A = 1, OPERAND_B = 2, WORD_A = 3, WORD_B = 4, STORED = 5, OPERAND_C = 6;

    reg [2:0] step;
    reg [7:0] pc, a, b, minuend;
    reg       taken;

    wire [7:0] next_pc = taken ? rdata : pc + 8'd3;

    assign waddr = a;
    assign wdata = minuend - rdata;
    assign we    = step == WORD_B;

    always @* begin
        case (step)
            OPERAND_A: raddr = pc + 8'd1;
            OPERAND_B: raddr = a;
            WORD_A:    raddr = b;
            STORED:    raddr = pc + 8'd2;
            OPERAND_C: raddr = next_pc;
            default:   raddr = pc;
        endcase
    end

    always @(posedge clk or negedge rst_n) begin
        if (!rst_n) begin
            {pc, step} <= {8'd0, NOTHING};
        end else begin
            step <= step + 1;
            case (step)
                OPERAND_A: a <= rdata;
                OPERAND_B: b <= rdata;
                WORD_A:    minuend <= rdata;
                WORD_B:    taken <= $signed(wdata) <= 0;
                OPERAND_C: {pc, step} <= {next_pc, OPERAND_A};
                default:   ;
            endcase
        end
    end

endmodule

`default_nettype wire
