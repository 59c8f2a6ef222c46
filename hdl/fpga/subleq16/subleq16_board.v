// subleq16_system on a board's pins. A name that ends in _n is active low.

`default_nettype none

module subleq16_board #(
    parameter         PROGRAM        = "",
    parameter integer PROGRAM_WORDS  = 0,
    parameter integer RAM_WORDS      = 65535,
    parameter integer CLOCKS_PER_BIT = 104
) (
    input  wire i_clk,
    input  wire i_button_n,  // resets
    input  wire i_rx,
    output wire o_tx,
    output wire o_running_n,
    output wire o_error_n
);

    // The system's RAM works on the falling edge, but an SPRAM has only a rising one.
    wire clk = !i_clk;

    // The reset lasts 128 clocks, as an iCE40's block RAM is not ready straight after configuration.
    reg  [1:0] pressed = 0;  // a synchroniser
    reg  [7:0] age = 0;
    wire       rst = !age[7];

    always @(posedge clk) begin
        pressed <= {pressed[0], !i_button_n};
        if (pressed[1]) age <= 0;
        else if (rst) age <= age + 1;
    end

    wire running, error;

    subleq16_system #(
        .PROGRAM       (PROGRAM),
        .PROGRAM_WORDS (PROGRAM_WORDS),
        .RAM_WORDS     (RAM_WORDS),
        .CLOCKS_PER_BIT(CLOCKS_PER_BIT)
    ) system (
        .i_clk    (clk),
        .i_rst    (rst),
        .i_rx     (i_rx),
        .o_tx     (o_tx),
        .o_running(running),
        .o_error  (error)
    );

    assign o_running_n = !running;
    assign o_error_n   = !error;

endmodule

`default_nettype wire
