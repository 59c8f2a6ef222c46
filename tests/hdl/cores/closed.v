// A CPU and its synchronous RAM, with no pins but a clock, a reset and the PC. It leaves `writes` to power up low.

`default_nettype none

module closed #(
    parameter integer BITS = 8
) (
    input  wire            clk,
    input  wire            rst,
    output reg  [BITS-1:0] pc
);

    reg  [     2:0] step;
    reg  [BITS-1:0] address, a, b, c, value;
    reg             writes;
    wire [BITS-1:0] word;

    closed_ram #(.BITS(BITS)) ram (.clk(clk), .we(writes), .address(address), .d(value), .q(word));

    // A word arrives two steps after its address is chosen.
    always @(posedge clk) begin
        step <= step + 1;
        if (rst) {pc, step} <= 0;
        else
            case (step)
                0: {address, writes} <= {pc, 1'b0};
                1: address <= address + 1;
                2: {a, address} <= {word, address + 1'b1};
                3: {b, address} <= {word, a};
                4: {c, address} <= {word, b};
                5: value <= word;
                6: value <= value - word;
                7: {pc, address, writes} <= {$signed(value) <= 0 ? c : pc + BITS'(3), a, 1'b1};
            endcase
    end

endmodule

`default_nettype wire
