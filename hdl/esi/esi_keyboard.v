// Turns a PS/2 keyboard's scan codes into a queue of key events: USB HID usages, negated on release.

`default_nettype none

module esi_keyboard (
    input  wire        i_clk,
    input  wire        i_rst,

    input  wire        i_ps2_clk,
    input  wire        i_ps2_dat,
    output wire        o_ps2_inhibit,  // pull the clock line low, so that the keyboard keeps its codes

    output wire        o_valid,
    output wire [31:0] o_key,
    input  wire        i_taken
);

    localparam [7:0] EXTENDED = 8'he0, PAUSE = 8'he1, RELEASE = 8'hf0, PAUSE_END = 8'h77;
    localparam [7:0] PAUSE_USAGE = 72;

    wire [7:0] code, listed_usage;
    wire       has_code;
    reg        extended, pausing, released;  // the prefixes so far
    reg  [7:0] repeating;                    // a keyboard repeats the last key pressed, while it is down

    // Pause sends E1 14 77, and at once E1 F0 14 F0 77.
    wire [7:0] usage    = !pausing ? listed_usage : code == PAUSE_END ? PAUSE_USAGE : 0;
    wire       is_event = has_code && usage != 0 && (released || usage != repeating);

    always @(posedge i_clk) begin
        if (has_code) begin
            extended <= code == EXTENDED || (extended && code == RELEASE);
            pausing  <= code == PAUSE || (pausing && (code == RELEASE || code == 8'h14));
            released <= code == RELEASE;
        end
        if (is_event) repeating <= !released ? usage : usage == repeating ? 0 : repeating;
        if (i_rst) {extended, pausing, released, repeating} <= 0;
    end

    wire [8:0] oldest;
    wire [4:0] level;

    assign o_valid       = level != 0;
    assign o_key         = {{23{oldest[8]}}, oldest};
    assign o_ps2_inhibit = level[4];

    ps2_rx receiver (
        .i_clk    (i_clk),
        .i_rst    (i_rst),
        .i_ps2_clk(i_ps2_clk),
        .i_ps2_dat(i_ps2_dat),
        .o_data   (code),
        .o_valid  (has_code)
    );

    ps2_usage usages (
        .i_code ({extended, code}),
        .o_usage(listed_usage)
    );

    fifo #(.WIDTH(9), .DEPTH_BITS(4)) events (
        .i_clk  (i_clk),
        .i_rst  (i_rst),
        .i_push (is_event && !level[4]),
        .i_data (released ? -{1'b0, usage} : {1'b0, usage}),
        .i_pop  (i_taken),
        .o_data (oldest),
        .o_level(level)
    );

endmodule

`default_nettype wire
