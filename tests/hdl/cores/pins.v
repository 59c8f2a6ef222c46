// The game's SIC-1 as a chip: its RAM is inside, input is read from pins with no handshake, output has a
// strobe, and single signals share the `control` and `status` pins.

`default_nettype none

module pins (
    input  wire       clock,
    input  wire       reset_n,
    input  wire [1:0] control,  // 0: run, 1: test mode
    output wire [1:0] status,   // 0: stopped, 1: output strobe
    input  wire [7:0] in,
    output reg  [7:0] out
);

    localparam [7:0] LAST = 252, IN = 253, OUT = 254;

    reg [7:0] cells[0:LAST];
    reg [7:0] pc, a, b, c;
    reg       executes, strobe;

    function automatic [7:0] word(input [7:0] address);
        word = address <= LAST ? cells[address] : 0;
    endfunction

    function automatic [7:0] operand(input [7:0] address);
        operand = address == IN ? in : word(address);
    endfunction

    wire [7:0] difference = operand(a) - operand(b);
    wire       stopped    = !control[0] || control[1] || pc > LAST;

    assign status = {strobe, stopped};

    always @(posedge clock) begin
        strobe <= 0;
        if (!reset_n) begin
            {pc, executes} <= 0;
        end else if (executes) begin
            if (a <= LAST) cells[a] <= difference;
            if (a == OUT) {strobe, out} <= {1'b1, difference};
            pc       <= $signed(difference) <= 0 ? c : pc + 3;
            executes <= 0;
        end else if (!stopped) begin
            {a, b, c} <= {word(pc), word(pc + 1), word(pc + 2)};
            executes  <= 1;
        end
    end

endmodule

`default_nettype wire
