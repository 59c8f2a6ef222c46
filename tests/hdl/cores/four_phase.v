// A CPU whose every transfer is a four-phase handshake. It fetches the branch operand after the store.
// The macro WIDTH must be defined.

`default_nettype none

module four_phase (
    input  wire                     clk,
    input  wire                     rst,
    input  wire                     hold,
    output reg                      req,
    input  wire                     ack,
    output wire                     store,
    output wire        [`WIDTH-1:0] address,
    input  wire signed [`WIDTH-1:0] from_memory,
    output reg  signed [`WIDTH-1:0] to_memory
);

    localparam [2:0] FETCH_A = 0, FETCH_B = 1, READ_A = 2, READ_B = 3, WRITE_A = 4, FETCH_C = 5;

    reg [       2:0] step;
    reg [`WIDTH-1:0] pc, a, b;

    assign store   = step == WRITE_A;
    assign address = step == READ_B ? b : step == READ_A || store ? a : pc;

    always @(posedge clk) begin
        if (rst) begin
            {pc, step, req} <= 0;
        end else if (!req) begin
            req <= !ack && !hold;
        end else if (ack) begin
            req  <= 0;
            step <= step + 1;
            case (step)
                FETCH_A: {a, pc} <= {from_memory, pc + 1'b1};
                FETCH_B: {b, pc} <= {from_memory, pc + 1'b1};
                READ_A:  to_memory <= from_memory;
                READ_B:  to_memory <= to_memory - from_memory;
                FETCH_C: {pc, step} <= {to_memory <= 0 ? from_memory : pc + 1'b1, FETCH_A};
                default: ;
            endcase
        end
    end

endmodule

`default_nettype wire
