// A CPU card for a backplane with a tri-state data bus and a static RAM. It acts on falling edges, has no
// reset, and fetches the branch operand after the store.

`default_nettype none
`include "backplane/lines.vh"

module card (
    input  wire        clk,
    output wire [15:0] address,
    inout  wire [15:0] data,
    output wire [ 1:0] control
);

    reg [ 2:0] step = 0;
    reg [15:0] pc = 0, a, b, value;

    assign control[`WRITE] = step == 4;
    assign control[`READ]  = step != 4;
    assign address         = step == 3 ? b : step == 2 || step == 4 ? a : pc;
    assign data            = control[`WRITE] ? value : 'z;

    always @(negedge clk) begin
        step <= step == 5 ? 0 : step + 1;
        case (step)
            0: {a, pc} <= {data, pc + 1'b1};
            1: {b, pc} <= {data, pc + 1'b1};
            2: value <= data;
            3: value <= value - data;
            5: pc <= $signed(value) <= 0 ? data : pc + 1;
            default: ;
        endcase
    end

endmodule

`default_nettype wire
