// Scans out 800x512 words of 0x00RRGGBB, a pixel a clock. It reads four pixels at a time, and keeps more
// than a line ahead of the beam. If the RAM is too slow for that, the rest of the frame is shifted.

`default_nettype none

module esi_video #(
    parameter [31:0] ADDRESS = 32'h5e70_0000
) (
    input  wire         i_clk,
    input  wire         i_rst,

    output wire         o_ram_stb,
    output reg  [ 31:4] o_ram_adr,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire [127:0] i_ram_rdt,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire         i_ram_ack,

    output reg          o_hsync,
    output reg          o_vsync,
    output reg          o_de,
    output reg  [ 23:0] o_rgb
);

    localparam [31:0] END = ADDRESS + 800 * 512 * 4;

    wire        hsync, vsync, visible, picture;
    wire [ 1:0] column;
    wire [95:0] pixels;
    wire [ 8:0] level;
    reg         waiting;  // a request must stand until it is answered

    // Each frame starts afresh during the vertical sync.
    wire restart = i_rst || (vsync && !waiting);
    wire shows   = picture && level != 0;

    assign o_ram_stb = waiting || (!vsync && !level[8] && o_ram_adr != END[31:4]);

    always @(posedge i_clk) begin
        waiting <= !i_rst && o_ram_stb && !i_ram_ack;
        if (restart) o_ram_adr <= ADDRESS[31:4];
        else if (i_ram_ack) o_ram_adr <= o_ram_adr + 1;

        o_hsync <= hsync;
        o_vsync <= vsync;
        o_de    <= visible;
        o_rgb   <= !shows      ? 0             :
                   column == 0 ? pixels[23:0]  :
                   column == 1 ? pixels[47:24] :
                   column == 2 ? pixels[71:48] : pixels[95:72];
        if (i_rst) {o_hsync, o_vsync, o_de, o_rgb} <= 0;
    end

    video_timing timing (
        .i_clk    (i_clk),
        .i_rst    (i_rst),
        .o_hsync  (hsync),
        .o_vsync  (vsync),
        .o_visible(visible),
        .o_picture(picture),
        .o_column (column)
    );

    fifo #(.WIDTH(96), .DEPTH_BITS(8)) ahead (
        .i_clk  (i_clk),
        .i_rst  (restart),
        .i_push (i_ram_ack),
        .i_data ({i_ram_rdt[119:96], i_ram_rdt[87:64], i_ram_rdt[55:32], i_ram_rdt[23:0]}),
        .i_pop  (shows && column == 3),
        .o_data (pixels),
        .o_level(level)
    );

endmodule

`default_nettype wire
