// The raster of VESA's 800x600 at 60 Hz, whose pixel clock is 40 MHz. Both counts start with their sync
// pulse, which is active high. The picture is the middle 512 lines.

`default_nettype none

module video_timing (
    input  wire       i_clk,
    input  wire       i_rst,

    output wire       o_hsync,
    output wire       o_vsync,
    output wire       o_visible,
    output wire       o_picture,
    output wire [1:0] o_column  // modulo 4
);

    localparam [10:0] HSYNC = 128, LEFT = HSYNC + 88, RIGHT = LEFT + 800, COLUMNS = RIGHT + 40;
    localparam [ 9:0] VSYNC = 4, TOP = VSYNC + 23, BOTTOM = TOP + 600, LINES = BOTTOM + 1;
    localparam [ 9:0] BORDER = (600 - 512) / 2;

    reg [10:0] x;
    reg [ 9:0] y;

    always @(posedge i_clk) begin
        x <= x + 1;
        if (x == COLUMNS - 1) begin
            x <= 0;
            y <= y == LINES - 1 ? 0 : y + 1;
        end
        if (i_rst) {x, y} <= 0;
    end

    assign o_hsync   = x < HSYNC;
    assign o_vsync   = y < VSYNC;
    assign o_visible = x >= LEFT && x < RIGHT && y >= TOP && y < BOTTOM;
    assign o_picture = o_visible && y >= TOP + BORDER && y < BOTTOM - BORDER;
    assign o_column  = x[1:0] - LEFT[1:0];

endmodule

`default_nettype wire
