// Counts a SIC-1 system's clocks and instructions until it halts, under Yosys's simulator. The macro
// SYSTEM names the module. Input is lists of eight pseudo-random numbers from 1 to 127, each ending
// in 0, and neither stream ever stalls.

`default_nettype none

module sic1_bench (
    input wire i_clk
);

    reg [15:0] clocks = 0, instructions = 0;
    reg [ 6:0] lfsr = 1;
    reg [ 3:0] listed = 0;
    reg        powered = 0;

    wire in_ready, halted;
    wire ends_list = listed == 8;

    `SYSTEM #(.PROGRAM("program.hex")) system (
        .i_clk      (i_clk),
        .i_rst      (!powered),
        .i_in_data  (ends_list ? 8'd0 : {1'b0, lfsr}),
        .i_in_valid (1'b1),
        .o_in_ready (in_ready),
        .i_out_ready(1'b1),
        .o_halted   (halted)
    );

    // Flattening joins this wire to the core's port.
    (* hierconn *) wire \system.core.o_retire ;

    // Seven steps, so that no bit of one number is in the next.
    function automatic [6:0] after(input [6:0] state);
        integer i;
        begin
            after = state;
            for (i = 0; i < 7; i = i + 1) after = {after[5:0], after[6] ^ after[5]};
        end
    endfunction

    always @(posedge i_clk) begin
        powered <= 1;
        if (powered && !halted) clocks <= clocks + 1;
        if (powered && \system.core.o_retire ) instructions <= instructions + 1;
        if (powered && in_ready) begin
            listed <= ends_list ? 0 : listed + 1;
            lfsr   <= after(lfsr);
        end
    end

endmodule

`default_nettype wire
